#include "backends/controller.h"

#include <strings.h>

#include "common/array.h"

static const struct controller *const controllers[] = {
	[CONTROLLER_ST7920] = &st7920_controller,
	[CONTROLLER_T6963C] = &t6963c_controller,
};

const struct controller *controller_at(unsigned int index)
{
	return index < ARRAY_SIZE(controllers) ? controllers[index] : NULL;
}

const struct controller *controller_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(controllers); i++)
		if (strcasecmp(controllers[i]->name, name) == 0)
			return controllers[i];
	return NULL;
}
