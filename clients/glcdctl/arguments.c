#include "clients/glcdctl/arguments.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/fields.h"
#include "clients/glcdctl/help.h"
#include "common/suggest.h"

struct parser {
	struct job *job;
	const char *const *next; /* Ends with NULL. */
	const char **words;	 /* The command's arguments that are not options. */
	size_t count;
};

struct option {
	char name[64];
	const char *value; /* NULL until one is found. */
	bool negated;
	const struct field_spec *field;
	cJSON *object; /* That the field belongs in. */
};

static bool has_field(const struct job *job, const struct field_spec *field)
{
	return cJSON_GetObjectItemCaseSensitive(job->request, field->name);
}

/* Text such as "-5" or "--- end ---" is not one. */
static bool is_option(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)word[word[1] == '-' ? 2 : 1]);
}

/* Options have hyphens where the protocol has underscores. Either is taken. */
static const struct field_spec *find_field(const struct command_spec *spec, const char *name)
{
	for (const struct field_spec *field = spec->fields; field->name; field++)
		if (!strcmp(name, field->name) || !strcmp(name, field_option_name(field).text))
			return field;
	return NULL;
}

static bool look_up(const struct job *job, const char *name, struct option *option)
{
	option->field = job->spec ? find_field(job->spec, name) : NULL;
	option->object = option->field ? job->request : job->options;
	if (!option->field)
		option->field = find_field(action_options(), name);
	return option->field;
}

static enum status unknown_option(const struct job *job, const char *word, const char *name)
{
	const struct command_spec *specs[] = { action_options(), job->spec, NULL };
	struct suggestion suggestion = { .word = name };
	const char *owner = job->spec ? job->spec->name : "glcdctl";

	for (const struct command_spec **spec = specs; *spec; spec++)
		for (const struct field_spec *field = (*spec)->fields; field->name; field++)
			suggestion_consider(&suggestion, field->name);
	if (suggestion.best)
		return fail(STATUS_USAGE, "%s has no option %s; did you mean --%s?", owner, word,
			    suggestion.best);
	return fail(STATUS_USAGE, "%s has no option %s; see --help, or put -- before such text",
		    owner, word);
}

static enum status find_option(const struct job *job, const char *word, struct option *option)
{
	const char *name = word + strspn(word, "-");
	const char *end = strchrnul(name, '=');

	snprintf(option->name, sizeof(option->name), "%.*s", (int)(end - name), name);
	option->value = *end ? end + 1 : NULL;
	if (word[1] == '-' && look_up(job, option->name, option))
		return STATUS_OK;
	option->negated = strncmp(word, "--no-", 5) == 0 && !option->value &&
			  look_up(job, option->name + 3, option) &&
			  (option->field->type == FIELD_BOOL || option->field->type == FIELD_VALUE);
	return option->negated ? STATUS_OK : unknown_option(job, word, option->name);
}

static size_t count_wanted(const struct job *job)
{
	size_t count = 0;

	for (const struct field_spec *field = job->spec->fields; field->required; field++)
		count += !has_field(job, field);
	return count;
}

/* "--backlight off" is a value, but in "write 0 --invert off" the word is the missing text. */
static bool flag_takes_next(const struct parser *parser, const struct option *option)
{
	return option->object == parser->job->request && *parser->next &&
	       field_is_truth(*parser->next) && parser->count >= count_wanted(parser->job);
}

static enum status take_option(struct parser *parser, const char *word)
{
	struct option option = { 0 };
	enum status status =
		find_option(parser->job, strcmp(word, "-h") ? word : "--help", &option);

	if (status != STATUS_OK)
		return status;
	cJSON_DeleteItemFromObjectCaseSensitive(option.object, option.field->name);
	if (option.negated && option.field->type == FIELD_VALUE)
		return cJSON_AddNullToObject(option.object, option.field->name) ? STATUS_OK
										: fail_no_memory();
	if (option.negated)
		option.value = "no";
	else if (!option.value && option.field->type == FIELD_BOOL)
		option.value = flag_takes_next(parser, &option) ? *parser->next++ : "yes";
	else if (!option.value && *parser->next)
		option.value = *parser->next++;
	if (!option.value)
		return fail(STATUS_USAGE, "%s needs a value: %s", word, option.field->help);
	return field_add(option.object, option.field, &option.value, 1);
}

static enum status take_command(struct job *job, const char *name)
{
	job->spec = action_require_spec(name);
	if (!job->spec)
		return STATUS_USAGE;
	job->action = action_for(job->spec);
	return cJSON_AddStringToObject(job->request, "cmd", name) ? STATUS_OK : fail_no_memory();
}

static enum status misuse(const struct job *job, const char *what, const char *detail)
{
	report("%s %s %s", job->spec->name, what, detail);
	help_print_usage(stderr, job->spec);
	return STATUS_USAGE;
}

static enum status take_arguments(struct job *job, const char *const *words, size_t count)
{
	for (const struct field_spec *field = job->spec->fields; field->required; field++) {
		size_t taken = field_takes_many(field) ? count : 1;
		enum status status;

		if (has_field(job, field))
			continue;
		if (field->type == FIELD_VALUES && count == 1 && strcmp(*words, "-") == 0)
			break;
		if (count == 0 && field->type != FIELD_STRINGS)
			return misuse(job, "needs", field_placeholder(field).text);
		status = field_add(job->request, field, words, taken);
		if (status != STATUS_OK)
			return status;
		words += taken;
		count -= taken;
	}
	if (count > 0 && job->action->operand && !cJSON_HasObjectItem(job->request, "values")) {
		job->operand = *words++;
		count--;
	}
	return count > 0 ? misuse(job, "has no use for the argument", *words) : STATUS_OK;
}

static enum status take_words(struct parser *parser)
{
	enum status status = STATUS_OK;
	bool options_ended = false;

	while (status == STATUS_OK && *parser->next) {
		const char *word = *parser->next++;

		if (!options_ended && strcmp(word, "--") == 0)
			options_ended = true;
		else if (!options_ended && is_option(word))
			status = take_option(parser, word);
		else if (!parser->job->spec)
			status = take_command(parser->job, word);
		else
			parser->words[parser->count++] = word;
	}
	return status;
}

enum status arguments_parse(struct job *job, int argc, char **argv)
{
	struct parser parser = {
		.job = job,
		.next = (const char *const *)argv + (argc > 0),
		.words = calloc(argc + 1, sizeof(*parser.words)),
	};
	enum status status;

	job->options = cJSON_CreateObject();
	job->request = cJSON_CreateObject();
	status = job->options && job->request && parser.words ? take_words(&parser)
							      : fail_no_memory();
	if (status == STATUS_OK && job->spec && !job_flag(job, "help")) {
		status = take_arguments(job, parser.words, parser.count);
		if (status == STATUS_OK)
			status = fields_load_files(job->request, job->spec);
	}
	free(parser.words);
	return status;
}
