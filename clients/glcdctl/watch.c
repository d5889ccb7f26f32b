/* Shows the glass live, below whatever the terminal already holds. */
#include <stdlib.h>
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/dots.h"
#include "clients/glcdctl/keyboard.h"
#include "clients/glcdctl/terminal.h"

#define INTERVAL_MS 50
#define CAPTION_ROWS 2 /* The caption, and the cursor's line under it. */
#define PLAIN_COLORS "\033[0m"
#define ERASE_LINE "\033[K"
#define ERASE_BELOW "\033[J"
#define ERASE_ALL "\033[H\033[J"

struct watch {
	struct job *job;
	struct terminal terminal;
	const char *source;
	char colors[64];
	char *shown; /* The reply that was last drawn, or NULL. */
	int rows_drawn, columns_drawn;
};

static enum status learn_module(struct watch *watch)
{
	const char *text, *backend;
	int err = glcdd_request(watch->job->lcd, &text, "{\"cmd\":\"info\"}");
	cJSON *info = err == 0 ? cJSON_Parse(text) : NULL;
	const cJSON *look = cJSON_GetObjectItem(info, "look");

	/* Reading a real module back, where that is possible at all, would occupy its bus. */
	backend = text_of(info, "backend");
	watch->source = text_of(watch->job->request, "source");
	if (!watch->source && backend && !strcmp(backend, "sim") &&
	    !job_option(watch->job, "screen"))
		watch->source = "glass";
	if (!watch->source)
		watch->source = "model";
	terminal_colors(watch->colors, sizeof(watch->colors), text_of(look, "on"),
			text_of(look, "off"));
	cJSON_Delete(info);
	return job_check(watch->job, err);
}

static void draw_in_place(struct watch *watch, const struct dots *dots,
			  const struct dots_layout *layout)
{
	if (watch->rows_drawn)
		printf("\r\033[%dA", watch->rows_drawn);
	dots_draw(stdout, dots, layout, watch->colors, PLAIN_COLORS "\n");
	fputs(watch->terminal.has_keyboard ? "q quits." : "Ctrl-C quits.", stdout);
	if (layout->w < dots->w || layout->h < dots->h)
		printf(" Squeezed to fit: every dot needs a terminal of %dx%d.",
		       dots->w / layout->cell_w, dots->h / layout->cell_h + CAPTION_ROWS);
	else if (watch->terminal.has_keyboard)
		fputs(" Arrows, Enter and Escape are the display's keys.", stdout);
	fputs(ERASE_LINE "\n" ERASE_BELOW, stdout);
	watch->rows_drawn = layout->rows + 1;
	watch->columns_drawn = layout->columns;
}

static enum status draw(struct watch *watch, const char *text)
{
	struct winsize size = terminal_size();
	cJSON *reply = cJSON_Parse(text);
	struct dots dots;
	enum status status = dots_from_reply(&dots, reply);

	if (status == STATUS_OK) {
		struct dots_layout layout =
			dots_lay_out(&dots, size.ws_col, size.ws_row - CAPTION_ROWS);

		if (watch->terminal.is_terminal) {
			draw_in_place(watch, &dots, &layout);
		} else {
			dots_draw(stdout, &dots, &layout, "", "\n");
			putchar('\n');
		}
	}
	cJSON_Delete(reply);
	free(watch->shown);
	watch->shown = strdup(text);
	return fflush(stdout) == 0 ? status : STATUS_FAILED;
}

/* Erases the picture. One that no longer fits has been rewrapped, and its top cannot be found. */
static void make_way(struct watch *watch)
{
	struct winsize size = terminal_size();

	if (watch->rows_drawn >= size.ws_row || watch->columns_drawn > size.ws_col)
		fputs(ERASE_ALL, stdout);
	else if (watch->rows_drawn)
		printf("\r\033[%dA" ERASE_BELOW, watch->rows_drawn);
}

static void forget_picture(struct watch *watch)
{
	free(watch->shown);
	watch->shown = NULL;
	watch->rows_drawn = 0;
}

/* A connection that is lost here is reported by the next snapshot. */
static void press_keys(struct watch *watch)
{
	for (const char *typed = watch->terminal.typed, *key; *typed;) {
		typed += keyboard_take(typed, &key);
		if (key)
			glcdd_requestf(watch->job->lcd, NULL, "{\"cmd\":\"key\",\"key\":%s}", key);
	}
}

/* Returns whether to go on. */
static bool pause_for(struct watch *watch, int milliseconds)
{
	enum terminal_news news = terminal_wait(&watch->terminal, milliseconds);

	if (news == TERMINAL_RESIZED)
		make_way(watch);
	if (news == TERMINAL_TYPED && job_is_connected(watch->job))
		press_keys(watch);
	if (news == TERMINAL_RESIZED || news == TERMINAL_RESUMED)
		forget_picture(watch);
	return news != TERMINAL_QUIT;
}

/* Returns STATUS_OK once the user has quit. */
static enum status follow(struct watch *watch)
{
	enum status status = learn_module(watch);

	while (status == STATUS_OK) {
		const char *reply;
		int err = glcdd_requestf(watch->job->lcd, &reply,
					 "{\"cmd\":\"snapshot\",\"format\":\"raw\",\"source\":%s}",
					 watch->source);

		if (err == 0 && (!watch->shown || strcmp(watch->shown, reply) != 0))
			status = draw(watch, reply);

		/* Ctrl-C may have reached the daemon too, whose leaving is then no failure. */
		if (!pause_for(watch, INTERVAL_MS))
			break;
		if (err < 0)
			return job_check(watch->job, err);
	}
	return status;
}

/* After an absence the picture starts anew, under the line that reported it. */
static enum status follow_patiently(struct watch *watch)
{
	struct job *job = watch->job;
	enum status status = job_is_connected(job) ? follow(watch) : STATUS_UNREACHABLE;

	while (job_will_retry(job, status)) {
		forget_picture(watch);
		if (!pause_for(watch, job_ms_until_retry(job)))
			return STATUS_OK;
		status = job_connect(job);
		if (status == STATUS_OK)
			status = follow(watch);
	}
	return status;
}

enum status run_watch(struct job *job)
{
	struct watch watch = { .job = job };
	int err = terminal_open(&watch.terminal);
	enum status status;

	if (err < 0)
		return fail(STATUS_FAILED, "cannot wait for signals: %s", strerror(-err));
	status = follow_patiently(&watch);
	free(watch.shown);
	terminal_close(&watch.terminal);
	return status;
}
