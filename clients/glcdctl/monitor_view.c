#include "clients/glcdctl/monitor_view.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "clients/glcdctl/job.h"
#include "common/array.h"
#include "protocol/json.h"

#define TALL_GLASS_DOTS 128
#define JSON(...) #__VA_ARGS__

/* clang-format off */

/* Each group is a page of a glass 32 dots high. The sizes leave room for any IPv4 address. */
static const char low_rows[] = JSON([
	{"rows":[
		{"columns":[{"name":"host"},{"name":"uptime","size":54,"align":"right"}]},
		{"columns":[{"name":"address"},
			    {"name":"temperature","unit":"°C","decimals":0,"min":-99,"max":199,
			     "size":30,"align":"right"}]},
		{"columns":[{"name":"received"},{"name":"sent","align":"right"}]}]},
	{"rows":[
		{"name":"cpu","type":"bar","title":"CPU","unit":"%"},
		{"name":"memory","type":"bar","title":"RAM","unit":"%"},
		{"name":"disk","type":"bar","title":"Disk","unit":"%"}]}
]);

static const char tall_rows[] = JSON([
	{"columns":[{"name":"host"},{"name":"address","size":90,"align":"right"}]},
	{"columns":[{"name":"cpu","type":"gauge","title":"CPU","unit":"%"},
		    {"name":"memory","type":"gauge","title":"RAM","unit":"%"},
		    {"name":"disk","type":"gauge","title":"Disk","unit":"%"},
		    {"name":"temperature","type":"gauge","title":"Heat","unit":"°C"}]},
	{"name":"history","type":"graph","min":0,"max":100,"style":"bars"},
	{"columns":[{"name":"received","size":56},{"name":"sent","size":56},
		    {"name":"uptime","align":"right"}]}
]);

/* clang-format on */

/* Empty for a reading that is missing. */
struct figure {
	char text[32];
};

static struct figure spell_whole(double number)
{
	struct figure figure = { "" };

	if (fabs(number) < 1e9)
		snprintf(figure.text, sizeof(figure.text), "%ld", lround(number));
	return figure;
}

/* At most three figures and a unit, such as "↓ 1.2MB/s". */
static struct figure spell_rate(const char *arrow, double bytes)
{
	struct figure figure = { "" };
	const char *prefix = "kMGT";
	double number = bytes / 1000;

	for (; number >= 999.5 && prefix[1]; prefix++)
		number /= 1000;
	if (!isnan(bytes))
		snprintf(figure.text, sizeof(figure.text), "%s %.*f%cB/s", arrow, number < 9.95,
			 number, *prefix);
	return figure;
}

static struct figure spell_uptime(double seconds)
{
	struct figure figure = { "" };
	int minutes, hours, days;

	if (!(seconds >= 0 && seconds < 1e10))
		return figure;
	minutes = (int)(seconds / 60);
	hours = minutes / 60;
	days = hours / 24;
	if (days >= 10)
		snprintf(figure.text, sizeof(figure.text), "up %dd", days);
	else if (days > 0)
		snprintf(figure.text, sizeof(figure.text), "up %dd%dh", days, hours % 24);
	else
		snprintf(figure.text, sizeof(figure.text), "up %dh%02d", hours, minutes % 60);
	return figure;
}

void monitor_view_release(struct monitor_view *view)
{
	cJSON_Delete(view->values);
}

int monitor_view_take(struct monitor_view *view, const struct readings *readings)
{
	const struct figure cpu = spell_whole(readings->cpu),
			    memory = spell_whole(readings->memory),
			    disk = spell_whole(readings->disk),
			    temperature = spell_whole(readings->celsius),
			    received = spell_rate("↓", readings->received),
			    sent = spell_rate("↑", readings->sent),
			    uptime = spell_uptime(readings->uptime_s);
	const struct {
		const char *name, *text;
	} values[] = {
		{ "host", readings->host },
		{ "address", readings->address },
		{ "cpu", cpu.text },
		{ "history", cpu.text },
		{ "memory", memory.text },
		{ "disk", disk.text },
		{ "temperature", temperature.text },
		{ "received", received.text },
		{ "sent", sent.text },
		{ "uptime", uptime.text },
	};
	int news = 0;

	if (!view->values)
		view->values = cJSON_CreateObject();
	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		const char *name = values[i].name, *text = values[i].text;
		bool known = cJSON_HasObjectItem(view->values, name);

		if (!known && !*text)
			continue;
		news += !known;
		cJSON_DeleteItemFromObject(view->values, name);
		if (!json_add(view->values, name,
			      *text ? cJSON_CreateString(text) : cJSON_CreateNull()))
			return -ENOMEM;
	}
	return news;
}

static cJSON *items_of(const cJSON *group)
{
	cJSON *rows = cJSON_GetObjectItem(group, "rows");

	return rows ? rows : cJSON_GetObjectItem(group, "columns");
}

/* Leaves out the widgets that have no reading, and any group that is then empty. */
static bool adapt(const struct monitor_view *view, cJSON *items)
{
	bool whole = true;

	for (cJSON *item = items->child, *next; item && whole; item = next) {
		cJSON *inner = items_of(item);

		next = item->next;
		if (inner)
			whole = adapt(view, inner);
		else if (view->stale_s > 0)
			whole = cJSON_AddNumberToObject(item, "stale", view->stale_s);
		if (inner ? !inner->child
			  : !cJSON_HasObjectItem(view->values, text_of(item, "name")))
			cJSON_Delete(cJSON_DetachItemViaPointer(items, item));
	}
	return whole;
}

cJSON *monitor_view_layout(const struct monitor_view *view)
{
	cJSON *request = request_new("layout");
	cJSON *rows = cJSON_Parse(view->height >= TALL_GLASS_DOTS ? tall_rows : low_rows);

	return json_whole(request, json_add(request, "rows", rows) && adapt(view, rows));
}

static bool add_values(const struct monitor_view *view, const cJSON *group, cJSON *values)
{
	const cJSON *item;

	cJSON_ArrayForEach(item, items_of(group)) {
		const char *name = text_of(item, "name");

		if (name ? !json_add(
				   values, name,
				   cJSON_Duplicate(cJSON_GetObjectItem(view->values, name), false))
			 : !add_values(view, item, values))
			return false;
	}
	return true;
}

cJSON *monitor_view_values(const struct monitor_view *view, const cJSON *layout)
{
	cJSON *request = request_new("set"), *values = cJSON_AddObjectToObject(request, "values");

	return json_whole(request, values && add_values(view, layout, values));
}
