"""Where a request comes from."""

from functools import lru_cache
from ipaddress import IPv6Address, ip_address, ip_network

from django.conf import settings
from django.http import HttpRequest


def address_of(request: HttpRequest) -> str:
    """Of X-Forwarded-For, only what our own proxies have appended is believed."""
    hops = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    forwarded = hops[-settings.PROXIES].strip() if 0 < settings.PROXIES <= len(hops) else ""
    return _network(forwarded[:64]) or _network(request.META.get("REMOTE_ADDR", "")) or "unknown"


@lru_cache(maxsize=4096)
def _network(text: str) -> str:
    try:
        address = ip_address(text)
    except ValueError:
        return ""
    if not isinstance(address, IPv6Address):
        return str(address)
    # One subscriber has a whole /64.
    return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
