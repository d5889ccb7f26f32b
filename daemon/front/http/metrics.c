#include "daemon/front/http/metrics.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "config.h"
#include "daemon/front/http/answer.h"
#include "daemon/service/report.h"

static bool write_counter(void *file, const struct counter *counter)
{
	const char *name = counter->metric;

	return fprintf(file, "# HELP glcdd_%s %s\n# TYPE glcdd_%s %s\nglcdd_%s %.15g\n", name,
		       counter->help, name, strstr(name, "_total") ? "counter" : "gauge", name,
		       counter->value) > 0;
}

void metrics_serve(struct evhttp_request *request, const struct service *service)
{
	const struct module *module = service_module(service);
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
	whole = report_counters(service, write_counter, file);
	whole &= fclose(file) == 0;
	answer_send(request, HTTP_OK, "text/plain; version=0.0.4; charset=utf-8",
		    whole ? text : NULL, size);
	free(text);
}
