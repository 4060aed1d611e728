// Preloaded, it makes every file answer as one on an SMB share does on a Mac: the full flush, which Rust's `sync_data`
// asks for, and a change of permissions both fail with the error SHARE_ERROR.
#include <errno.h>
#include <stdlib.h>

static int refuse(void) {
    errno = atoi(getenv("SHARE_ERROR"));
    return -1;
}

int fdatasync(int file) {
    return refuse();
}

int fchmod(int file, unsigned mode) {
    return refuse();
}
