#include "daemon/front/http/metrics.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/array.h"
#include "config.h"
#include "daemon/front/http/answer.h"

struct metric {
	const char *name, *type, *help;
	double value;
};

static void write_figures(FILE *file, const struct service_stats *stats)
{
	const struct panel_status *panel = &stats->panel;
	const struct metric metrics[] = {
		{ "requests_total", "counter", "Requests; a batch is one.", stats->requests },
		{ "errors_total", "counter", "Requests that failed.", stats->errors },
		{ "flushes_total", "counter", "Frames sent to the panel.", panel->flushes },
		{ "bus_writes_total", "counter", "Writes on the bus.", panel->bus_writes },
		{ "writes_saved_total", "counter", "Writes saved against full repaints.",
		  panel->writes_saved },
		{ "bus_errors_total", "counter", "Faults on the bus.", panel->bus_errors },
		{ "heals_total", "counter", "Healing passes.", panel->heals },
		{ "panel_cpu_seconds_total", "counter", "Processor time of the panel's thread.",
		  panel->cpu_ns / 1e9 },
		{ "panel_up", "gauge", "1 if the panel is well, 0 if not.", !panel->fault.text[0] },
		{ "clients", "gauge", "JSON and LCDproc connections.", stats->clients },
		{ "screens", "gauge", "Screens, with the main one.", stats->screens },
		{ "uptime_seconds", "gauge", "Time since the start.", stats->uptime_ms / 1e3 },
	};

	for (const struct metric *each = metrics; each < metrics + ARRAY_SIZE(metrics); each++)
		fprintf(file, "# HELP glcdd_%s %s\n# TYPE glcdd_%s %s\nglcdd_%s %.15g\n",
			each->name, each->help, each->name, each->type, each->name, each->value);
}

void metrics_serve(struct evhttp_request *request, const struct service *service)
{
	const struct module *module = service_module(service);
	struct service_stats stats;
	char *text = NULL;
	size_t size = 0;
	FILE *file = open_memstream(&text, &size);
	bool whole;

	if (!file) {
		answer_no_memory(request);
		return;
	}
	fprintf(file,
		"# HELP glcdd_info The daemon and its module.\n# TYPE glcdd_info gauge\n"
		"glcdd_info{version=\"%s\",module=\"%s\",controller=\"%s\"} 1\n",
		GLCDD_VERSION, module->name, module->controller->name);
	service_stats(service, &stats);
	write_figures(file, &stats);
	whole = fclose(file) == 0;
	answer_send(request, HTTP_OK, "text/plain; version=0.0.4; charset=utf-8",
		    whole ? text : NULL, size);
	free(text);
}
