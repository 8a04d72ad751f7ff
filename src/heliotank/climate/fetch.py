"""Downloading the official weather files: the only use of the network."""

from pathlib import Path

import pooch

from heliotank.climate.zones import Zone
from heliotank.errors import InputError

ADDRESS = (
    "https://raw.githubusercontent.com/NREL/OpenStudio/1205e0bae618076cac7b1743c7a000870e8ccd4b"
    "/openstudiocore/resources/project/locations/CA-T24/"
)


def fetch(zone: Zone, folder: Path, address: str = ADDRESS) -> Path:
    """Download a zone's file unless it is there. Only a file with the right hash is kept."""
    url = f"{address.rstrip('/')}/{zone.file}"
    pooch.get_logger().setLevel("WARNING")
    try:
        download = pooch.HTTPDownloader(timeout=30)
        return Path(pooch.retrieve(url, zone.sha256, zone.file, folder, downloader=download))
    except (OSError, ValueError) as error:
        if "hash" in str(error):
            reason = "what arrived does not have the official file's hash"
        elif isinstance(error, OSError) and error.strerror:
            reason = error.strerror.lower()
        else:
            reason = f"the download failed or was cut off ({type(error).__name__})"
        raise InputError(
            f"{zone.file} was not fetched: {reason}. Try again, or download {url} by hand "
            f"and put it in {folder}"
        ) from None
