#include "backends/st7920/rom.h"

#include <endian.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdlib.h>

#include "common/array.h"

#define CODE_HOUSE 0x7f
#define HOUSE u'⌂'

/* Codes 00 to 1F. The smiling face at 01 is in the chart but outside the stated range. */
static const uint16_t symbols[] = u"\0\0☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

static const struct {
	const char *encoding;
	uint16_t first, last;
} wide_roms[] = {
	[WIDE_ROM_GB2312] = { "GB2312", 0xa1a0, 0xf7ff },
	[WIDE_ROM_BIG5] = { "BIG5", 0xa140, 0xd75f },
};

struct st7920_wide_rom {
	enum wide_rom kind;
	iconv_t encoder, decoder;
};

uint8_t st7920_narrow_code(uint32_t codepoint)
{
	if (codepoint >= ' ' && codepoint <= '~')
		return codepoint;
	if (codepoint == HOUSE)
		return CODE_HOUSE;
	for (size_t code = 0; code < ARRAY_SIZE(symbols); code++)
		if (symbols[code] == codepoint)
			return code;
	return 0;
}

uint32_t st7920_narrow_character(uint8_t code)
{
	if (code < ' ')
		return symbols[code];
	if (code == CODE_HOUSE)
		return HOUSE;
	return code <= '~' ? code : 0;
}

static bool is_open(iconv_t converter)
{
	return (intptr_t)converter != -1;
}

struct st7920_wide_rom *st7920_wide_rom_open(enum wide_rom kind)
{
	struct st7920_wide_rom *rom = kind == WIDE_ROM_NONE ? NULL : malloc(sizeof(*rom));

	if (!rom)
		return NULL;
	rom->kind = kind;
	rom->encoder = iconv_open(wide_roms[kind].encoding, "UTF-32BE");
	rom->decoder = iconv_open("UTF-32BE", wide_roms[kind].encoding);
	if (!is_open(rom->encoder) || !is_open(rom->decoder)) {
		st7920_wide_rom_close(rom);
		return NULL;
	}
	return rom;
}

void st7920_wide_rom_close(struct st7920_wide_rom *rom)
{
	if (!rom)
		return;
	if (is_open(rom->encoder))
		iconv_close(rom->encoder);
	if (is_open(rom->decoder))
		iconv_close(rom->decoder);
	free(rom);
}

/* True if all of the input made exactly the whole output. */
static bool convert(iconv_t converter, void *in, size_t in_size, void *out, size_t out_size)
{
	char *from = in, *to = out;

	return iconv(converter, &from, &in_size, &to, &out_size) == 0 && out_size == 0;
}

uint32_t st7920_wide_character(struct st7920_wide_rom *rom, uint16_t code)
{
	uint16_t in = htobe16(code);
	uint32_t out;

	if (!rom || code < wide_roms[rom->kind].first || code > wide_roms[rom->kind].last)
		return 0;
	return convert(rom->decoder, &in, sizeof(in), &out, sizeof(out)) ? be32toh(out) : 0;
}

uint16_t st7920_wide_code(struct st7920_wide_rom *rom, uint32_t codepoint)
{
	uint32_t in = htobe32(codepoint);
	uint16_t out;

	if (!rom || !convert(rom->encoder, &in, sizeof(in), &out, sizeof(out)))
		return 0;
	/* The way back rejects near matches, and codes beyond the end of the ROM. */
	return st7920_wide_character(rom, be16toh(out)) == codepoint ? be16toh(out) : 0;
}
