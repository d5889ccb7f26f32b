#include "common/exif.h"

#include <string.h>

#include "common/array.h"

#define JPEG_START "\xff\xd8"
#define JPEG_FILL 0xffff
#define JPEG_APP1 0xffe1
#define JPEG_SCAN 0xffda
#define PNG_START "\x89PNG\r\n\x1a\n"
#define PNG_CHUNK_HEAD 8 /* Its length and its type. */
#define PNG_CHUNK_TAIL 4
#define EXIF_HEADER "Exif\0\0"
#define TIFF_DIRECTORY_POINTER 4
#define TIFF_ENTRY_BYTES 12
#define TIFF_ENTRY_VALUE 8
#define TIFF_ORIENTATION 0x0112

#define LENGTH(literal) (sizeof(literal) - 1)
#define HOLDS(block, offset, literal) holds(block, offset, literal, LENGTH(literal))

struct block {
	const uint8_t *bytes;
	size_t size;
	bool little_endian;
};

/* By the tag's value. */
static const struct orientation orientations[] = {
	[2] = { .mirror_x = true },
	[3] = { .mirror_x = true, .mirror_y = true },
	[4] = { .mirror_y = true },
	[5] = { .transpose = true },
	[6] = { .mirror_y = true, .transpose = true },
	[7] = { .mirror_x = true, .mirror_y = true, .transpose = true },
	[8] = { .mirror_x = true, .transpose = true },
};

/* What lies outside the block reads as 0. */
static uint32_t number_at(struct block block, uint64_t offset, unsigned int width)
{
	uint32_t number = 0;

	for (unsigned int i = 0; i < width && offset + width <= block.size; i++)
		number = number << 8 |
			 block.bytes[offset + (block.little_endian ? width - 1 - i : i)];
	return number;
}

static bool holds(struct block block, uint64_t offset, const char *bytes, size_t size)
{
	return offset + size <= block.size && memcmp(block.bytes + offset, bytes, size) == 0;
}

/* It is empty unless it lies wholly inside the block. */
static struct block part_of(struct block block, uint64_t from, uint64_t to)
{
	if (from > to || to > block.size)
		return (struct block){ 0 };
	return (struct block){ .bytes = block.bytes + from, .size = to - from };
}

static struct block find_in_jpeg(struct block file)
{
	for (uint64_t at = LENGTH(JPEG_START); HOLDS(file, at, "\xff");) {
		uint32_t marker = number_at(file, at, 2);
		uint64_t end = marker == JPEG_FILL ? at + 1 : at + 2 + number_at(file, at + 2, 2);

		if (marker == JPEG_SCAN)
			break;
		if (marker == JPEG_APP1 && HOLDS(file, at + 4, EXIF_HEADER))
			return part_of(file, at + 4, end);
		at = end;
	}
	return (struct block){ 0 };
}

/* The chunk may come after the pixels. */
static struct block find_in_png(struct block file)
{
	for (uint64_t at = LENGTH(PNG_START); at < file.size;) {
		uint64_t end = at + PNG_CHUNK_HEAD + number_at(file, at, 4);

		if (HOLDS(file, at + 4, "eXIf"))
			return part_of(file, at + PNG_CHUNK_HEAD, end);
		at = end + PNG_CHUNK_TAIL;
	}
	return (struct block){ 0 };
}

static struct orientation read_tiff(struct block tiff)
{
	uint64_t directory;

	tiff.little_endian = HOLDS(tiff, 0, "II");
	directory = number_at(tiff, TIFF_DIRECTORY_POINTER, 4);
	for (uint64_t i = 0; i < number_at(tiff, directory, 2); i++) {
		uint64_t entry = directory + 2 + i * TIFF_ENTRY_BYTES;
		uint32_t value = number_at(tiff, entry + TIFF_ENTRY_VALUE, 2);

		if (number_at(tiff, entry, 2) == TIFF_ORIENTATION &&
		    value < ARRAY_SIZE(orientations))
			return orientations[value];
	}
	return (struct orientation){ 0 };
}

struct orientation exif_orientation(const uint8_t *file, size_t size)
{
	struct block whole = { .bytes = file, .size = size }, exif = { 0 };

	if (HOLDS(whole, 0, JPEG_START))
		exif = find_in_jpeg(whole);
	else if (HOLDS(whole, 0, PNG_START))
		exif = find_in_png(whole);
	/* A PNG should not have the header, but some programs copy it from the JPEG. */
	if (HOLDS(exif, 0, EXIF_HEADER))
		exif = part_of(exif, LENGTH(EXIF_HEADER), exif.size);
	return read_tiff(exif);
}

struct size orientation_size(struct orientation orientation, struct size size)
{
	return orientation.transpose ? (struct size){ size.h, size.w } : size;
}

struct rect orientation_to_stored(struct orientation orientation, struct size size,
				  struct rect area)
{
	struct size stored = orientation_size(orientation, size);

	if (orientation.transpose)
		area = (struct rect){ area.y, area.x, area.h, area.w };
	if (orientation.mirror_x)
		area.x = stored.w - area.x - area.w;
	if (orientation.mirror_y)
		area.y = stored.h - area.y - area.h;
	return area;
}
