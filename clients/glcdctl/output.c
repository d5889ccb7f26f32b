#include "clients/glcdctl/output.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>
#include <utf8proc.h>

#include "protocol/schema.h"

#define TABLE_MAX_COLUMNS 32 /* A list of wider objects is printed as for a pipe. */
#define COLUMN_MAX_WIDTH 40  /* A longer cell pushes the rest of its row along. */
#define COLUMN_GAP 2

/* These functions return the width of what they write, and with a NULL stream only measure it. */
static int put_text(FILE *out, const char *text, bool is_json)
{
	int width = 0;

	while (*text) {
		utf8proc_int32_t code;
		int size = (int)utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &code);
		bool harmless = size > 0 && utf8proc_category(code) != UTF8PROC_CATEGORY_CC;

		if (out && harmless)
			fwrite(text, 1, size, out);
		else if (out && is_json && size > 0)
			fprintf(out, "\\u%04x", (unsigned int)code);
		else if (out)
			fputc('?', out);
		width += harmless ? utf8proc_charwidth(code) : 1;
		text += MAX(size, 1);
	}
	return width;
}

static int put(FILE *out, const char *text)
{
	return put_text(out, text, false);
}

static int put_value(FILE *out, const cJSON *value)
{
	const cJSON *item;
	char number[32];
	int width = 0;

	if (!value || cJSON_IsNull(value))
		return put(out, "-");
	if (cJSON_IsString(value))
		return put(out, value->valuestring);
	if (cJSON_IsBool(value))
		return put(out, cJSON_IsTrue(value) ? "yes" : "no");
	if (cJSON_IsNumber(value)) {
		snprintf(number, sizeof(number), "%.15g", value->valuedouble);
		return put(out, number);
	}
	cJSON_ArrayForEach(item, value) {
		if (item != value->child)
			width += put(out, item->child && !item->string ? "; " : " ");
		if (item->string) {
			width += put(out, item->string);
			width += put(out, "=");
		}
		width += put_value(out, item);
	}
	return width;
}

void report(const char *format, ...)
{
	char line[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	fputs("glcdctl: ", stderr);
	put(stderr, line);
	fputc('\n', stderr);
}

void output_json(const char *json)
{
	put_text(stdout, json, true);
	putchar('\n');
	fflush(stdout);
}

struct table {
	const char *names[TABLE_MAX_COLUMNS];
	int widths[TABLE_MAX_COLUMNS];
	size_t count;
};

static bool fit_cell(struct table *table, const cJSON *cell)
{
	int width = put_value(NULL, cell);
	size_t i = 0;

	while (i < table->count && strcmp(table->names[i], cell->string) != 0)
		i++;
	if (i == TABLE_MAX_COLUMNS)
		return false;
	if (i == table->count) {
		table->names[table->count++] = cell->string;
		table->widths[i] = put(NULL, cell->string);
	}
	table->widths[i] = MAX(table->widths[i], MIN(width, COLUMN_MAX_WIDTH));
	return true;
}

static bool fit_table(struct table *table, const cJSON *list)
{
	const cJSON *row, *cell;

	cJSON_ArrayForEach(row, list) {
		if (!cJSON_IsObject(row))
			return false;
		cJSON_ArrayForEach(cell, row)
			if (!fit_cell(table, cell))
				return false;
	}
	return true;
}

/* A NULL row is the heading. */
static void print_row(const struct table *table, const cJSON *row, int indent)
{
	int space = indent;

	for (size_t i = 0; i < table->count; i++) {
		const cJSON *cell = cJSON_GetObjectItemCaseSensitive(row, table->names[i]);
		int width;

		printf("%*s", space, "");
		width = row ? put_value(stdout, cell) : put(stdout, table->names[i]);
		space = MAX(table->widths[i] - width, 0) + COLUMN_GAP;
	}
	putchar('\n');
}

static void print_member(const cJSON *member, int indent)
{
	bool nested = member->string && (cJSON_IsObject(member) || cJSON_IsObject(member->child));
	struct table table = { 0 };
	const cJSON *item;

	printf("%*s", indent, "");
	if (member->string) {
		put(stdout, member->string);
		fputs(nested ? ":\n" : ": ", stdout);
	}
	if (!nested) {
		put_value(stdout, member);
		putchar('\n');
	} else if (cJSON_IsArray(member) && isatty(STDOUT_FILENO) && fit_table(&table, member)) {
		print_row(&table, NULL, indent + 2);
		cJSON_ArrayForEach(item, member)
			print_row(&table, item, indent + 2);
	} else {
		cJSON_ArrayForEach(item, member)
			print_member(item, indent + 2);
	}
}

static bool is_news(const cJSON *member)
{
	return member->string && strcmp(member->string, "ok") != 0 &&
	       strcmp(member->string, "id") != 0 && strcmp(member->string, "warning") != 0;
}

void output_reply(const cJSON *reply)
{
	const cJSON *member;

	cJSON_ArrayForEach(member, reply)
		if (is_news(member))
			print_member(member, 0);
}

static bool is_wanted_of_batch(const cJSON *requests, const cJSON *results)
{
	const cJSON *request, *result = results->child;

	cJSON_ArrayForEach(request, requests) {
		if (output_is_wanted(request, result))
			return true;
		result = result ? result->next : NULL;
	}
	return false;
}

bool output_is_wanted(const cJSON *request, const cJSON *reply)
{
	const cJSON *results = cJSON_GetObjectItemCaseSensitive(reply, "results");
	const cJSON *commands = cJSON_GetObjectItemCaseSensitive(request, "commands");
	const char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(request, "cmd"));
	int id = name ? schema_find_command(name) : -ENOENT;
	const cJSON *member;

	if (results)
		return is_wanted_of_batch(commands ? commands : request, results);

	/* The fields of these two say what is asked for. */
	if (id >= 0 && id != COMMAND_SNAPSHOT && id != COMMAND_HELP)
		cJSON_ArrayForEach(member, request)
			if (schema_find_field(schema_command(id), member->string))
				return false;
	cJSON_ArrayForEach(member, reply)
		if (is_news(member))
			return true;
	return false;
}
