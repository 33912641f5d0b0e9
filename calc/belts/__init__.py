"""Open two-pulley drives with a flat belt or V-belts, sized by traction."""
