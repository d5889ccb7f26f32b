#include "backends/buzzer.h"

#include <string.h>

#include "backends/gpio/find.h"

static int claim(struct buzzer *buzzer, int level, struct reason *reason)
{
	struct gpio_line line;
	int err = wiring_find_beside(buzzer->wiring, &buzzer->wiring->buzzer, &line, 1, reason);

	if (err < 0)
		return err;
	err = gpio_request_new(&buzzer->request, line.path, &line.offset, 1);
	if (err == 0)
		err = gpio_request_output(buzzer->request, &level);
	if (err < 0)
		reason_set(reason, err, "cannot claim line %s: %s", line.given, strerror(-err));
	return err;
}

static void let_go(struct buzzer *buzzer)
{
	gpio_request_free(buzzer->request);
	buzzer->request = NULL;
}

int buzzer_set(struct buzzer *buzzer, bool sounds, struct reason *reason)
{
	int level = sounds != buzzer->wiring->buzzer.inverted;
	int err;

	if (buzzer->request && gpio_request_set(buzzer->request, &level) == 0)
		return 0;
	let_go(buzzer);
	err = claim(buzzer, level, reason);
	if (err < 0)
		let_go(buzzer);
	return err;
}

void buzzer_release(struct buzzer *buzzer)
{
	struct reason ignored;

	if (buzzer->request)
		buzzer_set(buzzer, false, &ignored);
	let_go(buzzer);
}
