#include "backends/pin.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "backends/gpio/find.h"

/* Part of a string. */
#define QUOTED_BYTES 100 /* More would leave no room for the advice. */

struct span {
	const char *text;
	int length;
};

static struct span trim(const char *start, const char *end)
{
	while (start < end && isspace((unsigned char)*start))
		start++;
	while (start < end && isspace((unsigned char)end[-1]))
		end--;
	return (struct span){ start, (int)(end - start) };
}

static int set_line(struct pin *pin, struct span line, struct reason *reason)
{
	const char *colon;
	int name_length;

	pin->inverted = line.length > 0 && line.text[0] == '!';
	if (pin->inverted)
		line = trim(line.text + 1, line.text + line.length);
	colon = memrchr(line.text, ':', line.length);
	name_length = colon ? (int)(line.text + line.length - colon - 1) : line.length;
	if (line.length == 0 || name_length >= GPIO_NAME_MAX || line.length >= PIN_LINE_MAX)
		return reason_set(
			reason, -EINVAL,
			"the line of %s is \"%.*s\"; expected an offset such as 17, or a "
			"name such as GPIO17 of up to %d characters, or CHIP:LINE of up to %d",
			pin->name, MIN(line.length, QUOTED_BYTES), line.text, GPIO_NAME_MAX - 1,
			PIN_LINE_MAX - 1);
	if (memchr(line.text, '=', line.length))
		return reason_set(reason, -EINVAL,
				  "the line of %s is \"%.*s\"; put a comma between pins", pin->name,
				  line.length, line.text);
	snprintf(pin->line, sizeof(pin->line), "%.*s", line.length, line.text);
	return 1;
}

int pin_take(struct pin *pin, const char **list, const char *form, struct reason *reason)
{
	const char *start = *list + strspn(*list, ", \t\n\v\f\r"), *equals;
	struct span item, name;

	*list = strchrnul(start, ',');
	item = trim(start, *list);
	if (!item.length)
		return 0;
	equals = memchr(item.text, '=', item.length);
	name = trim(item.text, equals ? equals : item.text);
	if (!equals || name.length >= PIN_NAME_MAX)
		return reason_set(reason, -EINVAL, "\"%.*s\" is not %s",
				  MIN(item.length, QUOTED_BYTES), item.text, form);
	snprintf(pin->name, sizeof(pin->name), "%.*s", name.length, name.text);
	return set_line(pin, trim(equals + 1, item.text + item.length), reason);
}

int pin_check_apart(const struct pin *pin, const char *name, const char *line,
		    struct reason *reason)
{
	int offset = gpio_parse_offset(line);

	if (!line[0] ||
	    (offset >= 0 ? offset != gpio_parse_offset(pin->line) : strcmp(line, pin->line) != 0))
		return 0;
	return reason_set(reason, -EINVAL, "%s and %s are both on line %s; give each its own line",
			  name, pin->name, pin->line);
}
