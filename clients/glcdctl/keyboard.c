#include "clients/glcdctl/keyboard.h"

#include <string.h>

#define ESCAPE '\033'
#define DELETE '\177'

/* An arrow is ESC [ or ESC O, any numbers that stand for modifiers, and a letter. */
static size_t take_sequence(const char *typed, const char **key)
{
	static const char *const arrows[] = { "up", "down", "right", "left" };
	size_t length = 2 + strspn(typed + 2, "0123456789;");
	char last = typed[length];

	*key = last >= 'A' && last <= 'D' ? arrows[last - 'A'] : NULL;
	return length + (last != '\0');
}

size_t keyboard_take(const char *typed, const char **key)
{
	if (typed[0] == ESCAPE && (typed[1] == '[' || typed[1] == 'O'))
		return take_sequence(typed, key);
	if (typed[0] == ESCAPE || typed[0] == DELETE || typed[0] == '\b')
		*key = "back";
	else
		*key = typed[0] == '\n' || typed[0] == '\r' ? "enter" : NULL;
	return 1;
}
