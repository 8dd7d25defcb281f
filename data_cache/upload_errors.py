"""The ways in which an upload is refused, apart from what its file holds."""

from data_cache.errors import DataError


class UnknownUploadError(DataError):
    """The same answer for a wrong, expired or deleted link, so that none can be told apart."""

    def __init__(self) -> None:
        super().__init__("This upload has expired or was deleted, or the link is wrong.")


class NotAllowedError(DataError):
    """Uploads are off, or this one is somebody else's."""


class TooLargeError(DataError):
    pass


class NotKeptError(DataError):
    """Nothing of the file was stored, so there is nothing to read again."""

    def __init__(self) -> None:
        super().__init__(
            "This file was not kept, as it could not be checked for personal details. Upload it "
            "again with these options."
        )


class NoRoomError(DataError):
    """The quota is used up, or the disk cannot be written."""

    @classmethod
    def of_disk(cls, error: OSError) -> "NoRoomError":
        return cls(f"The server cannot store uploads: {error.strerror}. Tell its operator.")


class TooOftenError(DataError):
    def __init__(self, message: str, wait_seconds: int) -> None:
        super().__init__(message)
        self.wait_seconds = wait_seconds


class BusyError(DataError):
    def __init__(self) -> None:
        super().__init__("The server is busy with another file. Try again in a few seconds.")
