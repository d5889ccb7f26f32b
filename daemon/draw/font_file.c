#include "daemon/draw/font_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

/* FreeType reads its tables a number at a time. Blocks cost nothing until they are used. */
#define SMALL_READ_BYTES 16
#define BLOCKS 128UL
#define BLOCK_BYTES 4096UL

struct font_file {
	FT_StreamRec stream;
	int fd, err;
	struct stat opened;
	unsigned char *bytes;	    /* The whole file, or the blocks. */
	unsigned long ends[BLOCKS]; /* The offset after each block; 0 if it holds nothing. */
};

/* The check comes last, so that bytes of two versions are never mixed. */
static int read_unchanged(const struct font_file *file, void *bytes, size_t count, off_t offset)
{
	ssize_t got = pread(file->fd, bytes, count, offset);
	struct stat now;

	if (got < 0 || fstat(file->fd, &now) < 0)
		return -errno;
	if ((size_t)got < count || now.st_size != file->opened.st_size ||
	    now.st_mtim.tv_sec != file->opened.st_mtim.tv_sec ||
	    now.st_mtim.tv_nsec != file->opened.st_mtim.tv_nsec)
		return -ESTALE;
	return 0;
}

/* Copies what is wanted of the block at an offset, and returns how much that was. */
static unsigned long read_block(struct font_file *file, unsigned long offset, unsigned char *bytes,
				unsigned long count)
{
	unsigned long index = offset / BLOCK_BYTES % BLOCKS, start = offset - offset % BLOCK_BYTES;
	unsigned long end = MIN(start + BLOCK_BYTES, file->stream.size);
	unsigned char *block = file->bytes + index * BLOCK_BYTES;

	if (file->err == 0 && file->ends[index] != end) {
		file->err = read_unchanged(file, block, end - start, (off_t)start);
		file->ends[index] = end;
	}
	if (file->err < 0)
		return 0;
	count = MIN(count, end - offset);
	memcpy(bytes, block + (offset - start), count);
	return count;
}

/* A count of 0 is a seek, which returns whether it failed. */
static unsigned long read_stream(FT_Stream stream, unsigned long offset, unsigned char *bytes,
				 unsigned long count)
{
	struct font_file *file = stream->descriptor.pointer;
	unsigned long done = 0;

	if (count == 0)
		return offset > stream->size;
	if (count > SMALL_READ_BYTES && file->err == 0 && offset < stream->size) {
		count = MIN(count, stream->size - offset);
		file->err = read_unchanged(file, bytes, count, (off_t)offset);
		return file->err == 0 ? count : 0;
	}
	while (done < count && offset + done < stream->size && file->err == 0)
		done += read_block(file, offset + done, bytes + done, count - done);
	return done;
}

static int start_stream(struct font_file *file, const char *path, size_t keep_bytes)
{
	FT_Stream stream = &file->stream;
	int err;

	file->fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	if (file->fd < 0 || fstat(file->fd, &file->opened) < 0)
		return -errno;
	stream->size = file->opened.st_size;
	if (stream->size > keep_bytes) {
		stream->descriptor.pointer = file;
		stream->read = read_stream;
		file->bytes = malloc(BLOCKS * BLOCK_BYTES);
		return file->bytes ? 0 : -ENOMEM;
	}

	stream->base = file->bytes = malloc(stream->size + 1);
	err = stream->base ? read_unchanged(file, stream->base, stream->size, 0) : -ENOMEM;
	close(file->fd);
	file->fd = -1;
	return err;
}

int font_file_open(struct font_file **file, const char *path, size_t keep_bytes)
{
	int err;

	*file = calloc(1, sizeof(**file));
	if (!*file)
		return -ENOMEM;
	err = start_stream(*file, path, keep_bytes);
	if (err < 0) {
		font_file_close(*file);
		*file = NULL;
	}
	return err;
}

void font_file_close(struct font_file *file)
{
	if (!file)
		return;
	if (file->fd >= 0)
		close(file->fd);
	free(file->bytes);
	free(file);
}

FT_Stream font_file_stream(struct font_file *file)
{
	return &file->stream;
}

int font_file_error(const struct font_file *file)
{
	return file->err;
}
