/* The file of a checkpoint: records under keys. It is only ever replaced whole. New records go to a
 * draft beside it, which then takes over the old ones and is renamed. */
#ifndef GFE_HOST_STATE_FILE_H
#define GFE_HOST_STATE_FILE_H

#include "host/state/digest.h"

GFE_BEGIN

typedef struct gfe_file_entry {
    gfe_key key;
    uint64_t offset, size;
} gfe_file_entry;

typedef struct gfe_record_file {
    int descriptor; /* locked; -1 for none */
    uint64_t size;
    uint32_t checksum;
    gfe_file_entry *entries;
    size_t count;
} gfe_record_file;

typedef struct gfe_record_store {
    gfe_context *ctx;
    const char *name;
    char *path, *draft_path, *folder;
    gfe_key job;
    uint64_t randomised; /* the context's count when the file was written */
    gfe_record_file kept, draft;
    double deadline; /* past which writing gives up, or 0 */
    int error;       /* the errno of the write that failed */
} gfe_record_store;

/* Checks the whole file, or makes one without records. Close the store after a failure too. */
gfe_status gfe_store_open(gfe_context *ctx, gfe_record_store *store, const char *name,
                          const gfe_key *job);
void gfe_store_close(gfe_record_store *store);

/* Among the committed records; NULL if it is not there. */
const gfe_file_entry *gfe_store_find(const gfe_record_store *store, const gfe_key *key);
gfe_status gfe_store_read(const gfe_record_store *store, void *bytes, size_t size, uint64_t offset);

/* A failure of either discards the draft, and leaves the file as it was. */
gfe_status gfe_store_add(gfe_record_store *store, const gfe_key *key, gfe_packer *pack,
                         const void *user);
gfe_status gfe_store_commit(gfe_record_store *store);

GFE_END

#endif
