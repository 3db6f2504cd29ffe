"""What gfelim raises, beside TypeError and KeyboardInterrupt."""


class Error(Exception):
    """The base of gfelim's errors."""


class InputError(Error, ValueError):
    """A bad argument or file, a singular matrix, or a linear system without a solution."""


class LimitError(Error):
    """Past a stated limit, out of memory, or without a library that the job needs."""


class DeviceError(Error, RuntimeError):
    """A device is missing or failed, or a result failed its check."""


class GfelimWarning(UserWarning):
    """A doubtful input, or a fault that the job got past."""
