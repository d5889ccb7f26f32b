#include "daemon/draw/qr.h"

#include "config.h"

#if HAVE_QR

#include <qrencode.h>
#include <string.h>
#include <sys/param.h>

/*
 * The quiet zone, in squares. The standard asks for four, but on 32 rows that would leave room
 * for 17 bytes, and scanners manage with less.
 */
#define QUIET_FULL 4
#define QUIET_GOOD 2
#define QUIET_LEAST 1

#define SMALLEST_CODE 21 /* Squares across. */

/* No code that fits any glass holds more, even of digits. Encoding it would only take time. */
#define MAX_TEXT_BYTES 3517

/* From the next version on, level M holds no more than level L of the version before. */
#define LAST_VERSION_WITH_ROOM_TO_SPARE 5

#define ECI_UTF8 26

static bool is_ascii(const char *text)
{
	while (*text && (unsigned char)*text < 0x80)
		text++;
	return !*text;
}

/* Unless a code says that its bytes are UTF-8, scanners guess. */
static QRcode *encode_at(const char *text, QRecLevel level)
{
	QRcode *code = NULL;
	QRinput *input;

	if (is_ascii(text))
		return QRcode_encodeString(text, 0, level, QR_MODE_8, true);
	input = QRinput_new2(0, level);
	if (input && QRinput_appendECIheader(input, ECI_UTF8) == 0 &&
	    QRinput_append(input, QR_MODE_8, (int)strlen(text), (const unsigned char *)text) == 0)
		code = QRcode_encodeInput(input);
	QRinput_free(input);
	return code;
}

/* The smallest code, with stronger error correction if that comes free. */
static QRcode *encode(const char *text, int room)
{
	QRcode *code = encode_at(text, QR_ECLEVEL_L), *stronger;

	if (!code || code->width > room || code->version > LAST_VERSION_WITH_ROOM_TO_SPARE)
		return code;
	stronger = encode_at(text, QR_ECLEVEL_M);
	if (!stronger || stronger->width == code->width) {
		QRcode_free(code);
		return stronger;
	}
	QRcode_free(stronger);
	return code;
}

static void paint(struct bitmap *bitmap, const QRcode *code, struct rect area, int scale,
		  bool negative_glass)
{
	int margin = (area.w - code->width * scale) / 2;

	draw_fill(bitmap, area, negative_glass ? COLOR_ON : COLOR_OFF);
	for (int y = 0; y < code->width; y++) {
		for (int x = 0; x < code->width; x++) {
			struct rect square = { area.x + margin + x * scale,
					       area.y + margin + y * scale, scale, scale };

			if (code->data[y * code->width + x] & 1)
				draw_fill(bitmap, square, COLOR_INVERT);
		}
	}
}

static int check_args(const struct qr_args *args, struct point at, struct problem *problem)
{
	const char *negative = at.x < 0 ? "x" : at.y < 0 ? "y" : NULL;

	if (negative)
		return problem_set(problem, PROBLEM_BAD_FIELD, negative,
				   "%s is negative; a QR code must be whole to scan", negative);
	if (!args->text[0])
		return problem_set(problem, PROBLEM_BAD_FIELD, "text", "a QR code cannot be empty");
	if (strnlen(args->text, MAX_TEXT_BYTES + 1) > MAX_TEXT_BYTES)
		return problem_set(problem, PROBLEM_TOO_LARGE, "text",
				   "the text is too long for a QR code that fits the display");
	return 0;
}

static int refuse_size(struct point at, int room, int side, int scale, struct problem *problem)
{
	const char *field = scale > 1 ? "scale" : "text";
	const char *remedy = scale > 1 ? "a smaller scale" : "shorter text";

	if (room < SMALLEST_CODE + 2 * QUIET_LEAST) {
		field = NULL;
		remedy = "a place further from the right and bottom edges";
	}
	return problem_set(problem, PROBLEM_TOO_LARGE, field,
			   "the QR code needs %dx%d dots, and at %d,%d there is room for %dx%d; "
			   "%s would help",
			   side, side, at.x, at.y, room, room, remedy);
}

int draw_qr(struct bitmap *bitmap, const struct qr_args *args, bool negative_glass,
	    struct rect *covered, struct problem *problem)
{
	struct point at = { VALUE_OR(args->x, 0), VALUE_OR(args->y, 0) };
	int room = MAX(MIN(bitmap->width - at.x, bitmap->height - at.y), 0);
	int err = check_args(args, at, problem), scale, side;
	QRcode *code;

	if (err < 0)
		return err;
	code = encode(args->text, room);
	if (!code && errno == ENOMEM)
		return problem_no_memory(problem);
	if (!code)
		return problem_set(problem, PROBLEM_TOO_LARGE, "text",
				   "the text is too long for any QR code");

	scale = VALUE_OR(args->scale, MAX(room / (code->width + 2 * QUIET_GOOD), 1));
	side = (code->width + 2 * QUIET_LEAST) * scale;
	if (side > room) {
		err = refuse_size(at, room, side, scale, problem);
	} else {
		side = code->width * scale;
		side += 2 * MIN(QUIET_FULL * scale, (room - side) / 2);
		*covered = (struct rect){ at.x, at.y, side, side };
		paint(bitmap, code, *covered, scale, negative_glass);
	}
	QRcode_free(code);
	return err;
}

#else

int draw_qr(struct bitmap *bitmap, const struct qr_args *args, bool negative_glass,
	    struct rect *covered, struct problem *problem)
{
	(void)bitmap;
	(void)args;
	(void)negative_glass;
	(void)covered;
	return problem_set(problem, PROBLEM_UNSUPPORTED, NULL,
			   "this glcdd was built without libqrencode, so it draws no QR codes");
}

#endif
