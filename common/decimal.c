#include "common/decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define DIGITS "0123456789"
#define SPACES " \t\r\n"
#define MAX_EXPONENT 100000 /* Further than any text could make up for. */

struct digits {
	bool negative;
	const char *whole, *fraction;
	int whole_count, count;
	int point; /* How many of them stand before the point, once the exponent has moved it. */
};

const char *decimal_end(const char *text)
{
	char *end;
	double number;

	text += strspn(text, SPACES);
	number = strtod(text, &end);
	if (end == text || end > text + strspn(text, DIGITS "+-.eE") || !isfinite(number))
		return NULL;
	return end;
}

static struct digits read_digits(const char *at)
{
	const char *end = decimal_end(at);
	struct digits digits;

	at += strspn(at, SPACES);
	digits.negative = *at == '-';
	digits.whole = at + (*at == '-' || *at == '+');
	digits.point = digits.whole_count = (int)strspn(digits.whole, DIGITS);
	at = digits.whole + digits.whole_count;
	digits.fraction = at + (*at == '.');
	at = digits.fraction + strspn(digits.fraction, DIGITS);
	digits.count = digits.whole_count + (int)(at - digits.fraction);
	if (at < end) {
		long exponent = strtol(at + 1, NULL, 10);

		digits.point += (int)MAX(MIN(exponent, MAX_EXPONENT), -MAX_EXPONENT);
	}
	return digits;
}

/* Zeros go on for ever on both sides. */
static char digit_at(const struct digits *digits, int index)
{
	if (index < 0 || index >= digits->count)
		return '0';
	if (index < digits->whole_count)
		return digits->whole[index];
	return digits->fraction[index - digits->whole_count];
}

int decimal_places(const char *spelt)
{
	struct digits digits = read_digits(spelt);
	int end = digits.count;

	while (end > 0 && digit_at(&digits, end - 1) == '0')
		end--;
	return end ? MAX(end - digits.point, 0) : 0;
}

/* The digit that a carry stops at: it goes up, and the nines after it become zeros. */
static int find_carry(const struct digits *digits, int end)
{
	int index = end - 1;

	if (digit_at(digits, end) < '5')
		return end;
	while (digit_at(digits, index) == '9')
		index--;
	return index;
}

bool decimal_round(const char *spelt, int places, char *text, size_t size)
{
	struct digits digits = read_digits(spelt);
	int end = digits.point + places, carry = find_carry(&digits, end), first = 0;
	bool has_sign;

	while (first < digits.count && digit_at(&digits, first) == '0')
		first++;
	first = first == digits.count ? end : MIN(first, carry);
	has_sign = digits.negative && first < end;
	first = MIN(first, digits.point - 1);
	if ((size_t)has_sign + (end - first) + (places > 0) >= size)
		return false;

	if (has_sign)
		*text++ = '-';
	for (int index = first; index < end; index++) {
		if (index == digits.point)
			*text++ = '.';
		*text++ = (char)(index > carry ? '0' : digit_at(&digits, index) + (index == carry));
	}
	*text = '\0';
	return true;
}

void decimal_spell(double number, char text[DECIMAL_SPELT_BYTES])
{
	for (int digits = 15; digits <= 17; digits++) {
		snprintf(text, DECIMAL_SPELT_BYTES, "%.*g", digits, number);
		if (strtod(text, NULL) == number)
			return;
	}
}
