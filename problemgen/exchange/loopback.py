"""Telling this computer from the network."""

from ipaddress import ip_address


def is_loopback(host: str | None) -> bool:
    """Whether only this computer can reach it."""
    try:
        return ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"
