"""Keeping a long way through the site cheap."""

CALM = {"reduced_motion": "reduce"}


def without_figures(page):
    """`page.route` would also switch the browser's cache off."""
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.setBlockedURLs", {"urls": ["*/figures/*"]})
    return page
