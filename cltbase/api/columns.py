"""The columns of the frames that the API returns."""

from cltbase.model.tables import SOURCE, Kind


def columns(names: str, **kinds: Kind) -> dict[str, Kind]:
    """Text, unless `kinds` says otherwise."""
    return {name: kinds.get(name, "text") for name in names.split()}


PLACE: dict[str, Kind] = {column.name: column.kind for column in SOURCE}
