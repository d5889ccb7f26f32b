#include "daemon/front/http/intake.h"

#include <sys/param.h>

/* A header is taken in two pieces, its text and its line end, and becomes three allocations. */
#define PIECE_BYTES 64
#define HEADER_PIECES_MAX ((size_t)LIMIT_HTTP_HEADER_BYTES)

/* A chunk that ends the input takes the input's block with it, however little of that it fills. */
#define BLOCK_BYTES ((size_t)1024)

void intake_note(struct intake *intake, const struct evbuffer_cb_info *change)
{
	intake->received += change->n_added;
	if (!change->n_deleted)
		return;
	intake->pieces++;
	if (change->n_deleted == change->orig_size && change->n_deleted < BLOCK_BYTES)
		intake->last_pieces++;
}

size_t intake_overhead(const struct intake *intake)
{
	return MIN(intake->pieces, HEADER_PIECES_MAX) * PIECE_BYTES +
	       intake->last_pieces * BLOCK_BYTES;
}
