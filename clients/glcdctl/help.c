#include "clients/glcdctl/help.h"

#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/fields.h"

#define COMMAND_COLUMNS 10
#define FIELD_COLUMNS 18

static void print_row(FILE *out, const char *term, const char *meaning)
{
	if (strlen(term) > FIELD_COLUMNS)
		fprintf(out, "  %s\n  %*s  %s\n", term, FIELD_COLUMNS, "", meaning);
	else
		fprintf(out, "  %-*s  %s\n", FIELD_COLUMNS, term, meaning);
}

static void print_field(FILE *out, const struct field_spec *field)
{
	struct placeholder value = field_option_placeholder(field);
	char term[300];

	snprintf(term, sizeof(term), "--%s%s%s", field_option_name(field).text,
		 *value.text ? " " : "", value.text);
	print_row(out, field->required ? field_placeholder(field).text : term,
		  schema_field_help(field).text);
}

static void print_fields(FILE *out, const struct command_spec *spec)
{
	for (const struct field_spec *field = spec->fields; field->name; field++)
		print_field(out, field);
}

void help_print_usage(FILE *out, const struct command_spec *spec)
{
	const struct field_spec *field;

	fprintf(out, "Usage: glcdctl %s", spec->name);
	for (field = spec->fields; field->required; field++)
		fprintf(out, " %s", field_placeholder(field).text);
	if (action_for(spec)->operand && field == spec->fields)
		fprintf(out, " [%s]", action_for(spec)->operand);
	fprintf(out, "%s\n", field->name ? " [OPTION]..." : "");
}

static void print_command(FILE *out, const struct command_spec *spec)
{
	const struct action *action = action_for(spec);

	help_print_usage(out, spec);
	fprintf(out, "%s.\n%s", spec->help, action->operand || spec->fields->name ? "\n" : "");
	if (action->operand)
		print_row(out, action->operand, action->operand_help);
	print_fields(out, spec);
}

void help_print(FILE *out, const struct command_spec *spec)
{
	if (spec) {
		print_command(out, spec);
		return;
	}
	fputs("Usage: glcdctl [OPTION]... COMMAND [ARGUMENT]...\n"
	      "Draw on a display that glcdd drives.\n\nCommands:\n",
	      out);
	for (size_t i = 0; (spec = action_spec_at(i)); i++)
		fprintf(out, "  %-*s  %s\n", COMMAND_COLUMNS, spec->name, spec->help);
	fputs("\nOptions of every command:\n", out);
	print_fields(out, action_options());
	fputs("\nFor a command's arguments, run: glcdctl help COMMAND\n", out);
}

enum status run_help(struct job *job)
{
	const struct command_spec *spec = job->operand ? action_require_spec(job->operand) : NULL;

	if (job->operand && !spec)
		return STATUS_USAGE;
	help_print(stdout, spec);
	return STATUS_OK;
}
