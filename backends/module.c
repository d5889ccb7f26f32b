#include "backends/module.h"

#include <errno.h>
#include <stddef.h>
#include <strings.h>
#include <sys/param.h>

#include "common/array.h"

static const struct module_model models[] = {
	{
		.name = "nhd-19232wg-btmi",
		.part_number = "NHD-19232WG-BTMI-V#T",
		.controller = CONTROLLER_ST7920,
		.width = 192,
		.height = 32,
		.parallel_only = true,
		.look = { "white on blue", true, 0xeef4ff, 0x1f3fd0, 380, 460, 420, 500 },
	},
	{
		.name = "nhd-19232wg-bggh",
		.part_number = "NHD-19232WG-BGGH-V#T",
		.controller = CONTROLLER_ST7920,
		.width = 192,
		.height = 32,
		.parallel_only = true,
		.look = { "dark on green", false, 0x14261c, 0x86c98a, 380, 460, 420, 500 },
	},
	{
		.name = "cfag14432c",
		.part_number = "CFAG14432C-YYH-TT",
		.controller = CONTROLLER_ST7920,
		.width = 144,
		.height = 32,
		.parallel_only = true,
		.look = { "dark on yellow-green", false, 0x1e2a10, 0xb4d23c, 380, 380, 420, 420 },
	},
	{
		.name = "nhd-240128wg",
		.part_number = "NHD-240128WG-AFTI-VZ#-C5",
		.controller = CONTROLLER_T6963C,
		.width = 240,
		.height = 128,
		.ram_kib = 8,
		.look = { "white on black", true, 0xf2f4f0, 0x14161c, 470, 470, 500, 500 },
	},
	{
		.name = "st7920-128x64",
		.controller = CONTROLLER_ST7920,
		.width = 128,
		.height = 64,
		.look = { "white on blue", true, 0xeef4ff, 0x1f3fd0, 480, 480, 520, 520 },
	},
};

static const struct module_look plain_look = {
	"dark on grey", false, 0x1c201c, 0xb8c0b0, 460, 460, 500, 500,
};

const struct module_model *module_model_at(unsigned int index)
{
	return index < ARRAY_SIZE(models) ? &models[index] : NULL;
}

const struct module_model *module_model_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		const char *part_number = models[i].part_number;

		if (strcasecmp(models[i].name, name) == 0 ||
		    (part_number && strcasecmp(part_number, name) == 0))
			return &models[i];
	}
	return NULL;
}

/* Glass of fewer rows is scanned by a slower clock. */
static struct waits waits_for(const struct controller *controller, int height)
{
	struct waits waits = controller->waits;

	if (controller->waits_height) {
		waits.byte_us = howmany(waits.byte_us * controller->waits_height, height);
		waits.command_us = howmany(waits.command_us * controller->waits_height, height);
	}
	return waits;
}

int module_init_custom(struct module *module, const struct controller *controller, int width,
		       int height, int cell_width, struct reason *reason)
{
	int err;

	if (cell_width != 8 && !(cell_width == 6 && controller->has_narrow_cells))
		return reason_set(reason, -EINVAL, "the %s has no %d-dot cells; 8 would work",
				  controller->name, cell_width);
	err = controller->check_size(width, height, cell_width, reason);
	if (err < 0)
		return err;

	*module = (struct module){
		.name = "custom",
		.controller = controller,
		.look = &plain_look,
		.width = width,
		.height = height,
		.cell_width = cell_width,
		.cell_height = controller->cell_height,
		.rows = height / controller->cell_height,
		.cols = width / cell_width,
		.waits = waits_for(controller, height),
	};
	if (controller->least_ram_kib)
		module->ram_kib = controller->least_ram_kib(module);
	return 0;
}

int module_init(struct module *module, const struct module_model *model, int cell_width,
		struct reason *reason)
{
	int err = module_init_custom(module, controller_at(model->controller), model->width,
				     model->height, cell_width, reason);

	if (err < 0)
		return err;
	module->name = model->name;
	module->look = &model->look;
	module->parallel_only = model->parallel_only;
	module->ram_kib = model->ram_kib;
	return 0;
}

int module_set_ram(struct module *module, int ram_kib, struct reason *reason)
{
	const struct controller *controller = module->controller;

	if (!controller->least_ram_kib)
		return reason_set(reason, -EINVAL, "the %s has its RAM inside; leave ram out",
				  controller->name);
	if (ram_kib < controller->least_ram_kib(module))
		return reason_set(reason, -EINVAL,
				  "%dx%d in %d-dot cells does not fit in %d KiB; %d would work",
				  module->width, module->height, module->cell_width, ram_kib,
				  controller->least_ram_kib(module));
	module->ram_kib = ram_kib;
	return 0;
}
