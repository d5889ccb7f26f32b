#include "daemon/scene/widgets/source.h"

#include "common/log.h"
#include "protocol/topic.h"

static int check_access(const struct strings *readable, const char *topic, struct problem *problem)
{
	if (!readable)
		return problem_set(
			problem, PROBLEM_UNSUPPORTED, "topic",
			"there is no broker for the topic \"%s\"; start glcdd with --mqtt", topic);
	if (!topic_is_among(readable, topic))
		return problem_set(problem, PROBLEM_UNAUTHORIZED, "topic",
				   "no --mqtt-read filter allows the topic \"%s\"", topic);
	return 0;
}

int source_check(const struct widget_draft *draft)
{
	const struct widget_change *change = draft->change;
	const struct widget_args *args = change->args;
	struct problem *problem = draft->problem;

	if (args->pointer && !topic_is_pointer(args->pointer))
		return problem_set(
			problem, PROBLEM_BAD_FIELD, "pointer",
			"pointer is \"%s\"; expected a JSON Pointer such as "
			"\"/BME280/Temperature\", with ~1 for a slash in a key and ~0 for a tilde",
			args->pointer);
	if (!topic_is_given(args))
		return 0;
	if (!topic_is_name(args->topic))
		return problem_set(problem, PROBLEM_BAD_FIELD, "topic",
				   "topic is \"%s\"; expected up to %d levels of printable text, "
				   "without the wildcards + and #",
				   args->topic, LIMIT_TOPIC_LEVELS);
	if (check_access(change->config->readable_topics, args->topic, problem) == 0)
		return 0;
	if (!change->restores)
		return -EINVAL;
	log_warning("the saved widget \"%s\" follows nothing: %s",
		    args->name ? args->name : widget_type_name(&draft->widget), problem->message);
	return 0;
}
