#include "daemon/scene/state/script.h"

#include "daemon/scene/edit/edit.h"
#include "protocol/framer.h"
#include "protocol/request.h"

static int run_commands(struct scene *scene, struct request *request, int64_t now_ms,
			struct problem *problem)
{
	struct scene draft;
	struct edit edit = { .draft = &draft, .owner = NO_OWNER, .now_ms = now_ms };
	int err = 0;

	scene_copy(&draft, scene);
	for (size_t i = 0; i < request->count && err == 0; i++) {
		const struct command *command;

		err = request_command(request, i, &command, problem);
		if (err == 0 && command_edits(command))
			do
				err = edit_apply(&edit, command, problem);
			while (err == -EAGAIN);
		if (err < 0 && request->is_batch)
			problem_append(problem, " (in request %zu of the batch's %zu)", i + 1,
				       request->count);
	}
	if (err == 0)
		scene_commit(scene, &draft, now_ms);
	edit_release(&edit);
	scene_release(&draft);
	return err;
}

static int run_message(struct scene *scene, const struct framer *framer, int64_t now_ms,
		       struct problem *problem)
{
	struct request request;
	size_t size;
	int err = request_parse(&request, framer_message(framer, &size), problem);

	if (err == 0)
		err = request_decode(&request, problem);
	if (err == 0)
		err = run_commands(scene, &request, now_ms, problem);
	request_release(&request);
	return err;
}

size_t script_run(struct scene *scene, const char *text, size_t size, int64_t now_ms,
		  struct script_failure *first)
{
	struct framer *framer = framer_new();
	size_t failures = 0;

	if (!framer) {
		first->line = 1;
		(void)problem_no_memory(&first->problem);
		return 1;
	}
	for (bool ended = false; !ended;) {
		enum framer_result result;
		struct problem problem;
		size_t used = 0;

		ended = size == 0;
		result = ended ? framer_finish(framer, &problem)
			       : framer_feed(framer, text, size, &used, &problem);
		text += used;
		size -= used;
		if (result == FRAMER_MORE ||
		    (result == FRAMER_MESSAGE && run_message(scene, framer, now_ms, &problem) == 0))
			continue;
		if (result == FRAMER_HTTP)
			problem_describe(&problem, PROBLEM_BAD_JSON, NULL, "this is not JSON");
		if (result == FRAMER_PROBLEM && framer_last_line(framer) > framer_line(framer))
			problem_append(&problem, " (seen on line %lu)", framer_last_line(framer));
		if (failures++ == 0)
			*first = (struct script_failure){ framer_line(framer), problem };
	}
	framer_free(framer);
	return failures;
}
