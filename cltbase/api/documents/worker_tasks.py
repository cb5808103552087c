"""What a worker process does with a file that is to be stored."""

from cltbase.db.storage.packed import Packed
from cltbase.pipeline.worker import Heartbeat, extract_file


def extract_packed(name: str, content: bytes, heartbeat: Heartbeat) -> Packed:
    return Packed.of(extract_file(name, content, heartbeat))
