#include "daemon/diagnose/conversation.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/param.h>

#include "daemon/diagnose/questions.h"
#include "daemon/diagnose/terminal.h"

#define SLOWER_TIMES 4
#define METERED_PINS (SIGNALS_DATA | PIN(RS) | PIN(CD))

struct conversation {
	struct display_config config; /* Its waits may grow. */
	struct bus *bus;
	struct fonts *fonts;
	struct terminal terminal;
	struct summary *summary;
	uint64_t writes; /* After the first frame of the last pattern. */
	bool over;
	int err;
};

/* Returns true if another follows. */
static bool draw_frame(const struct conversation *talk, const struct question *question, int index,
		       struct frame *frame)
{
	const struct module *module = &talk->config.module;
	const struct glyph_source *glyphs = &talk->config.glyphs;
	bool more;

	frame_init(frame, module);
	more = question->draw(frame, &(struct pattern_step){ module, talk->fonts, index });
	for (int row = 0; row < module->rows; row++) {
		for (int col = 0; col < module->cols; col++) {
			struct cell *cell = &frame->cells[row][col];
			struct cell_dots dots[2] = { 0 };

			glyphs->lookup(glyphs->context, cell->codepoint, false, dots);
			cell->dots = dots[0];
		}
	}
	return more;
}

/* Each pattern starts the controller afresh, so that none depends on those before. */
static int play(struct conversation *talk, const struct question *question)
{
	struct display *display = display_new(&talk->config, talk->bus);
	int err = display ? 0 : -ENOMEM;
	uint64_t first_writes = 0;
	struct bitmap glass;
	struct frame frame;
	bool more = true;

	for (int index = 0; more && err == 0; index++) {
		more = draw_frame(talk, question, index, &frame);
		err = display_show(display, &frame);
		if (index == 0)
			first_writes = bus_writes(talk->bus);
		if (err == 0 && bus_sim(talk->bus) && display_read_glass(display, &glass) == 0)
			terminal_show(&talk->terminal, &glass, !more);
		more = more && terminal_pause(&talk->terminal, question->step_ms);
	}
	talk->writes = bus_writes(talk->bus) - first_writes;
	display_free(display);
	return err;
}

static void use_meter(struct conversation *talk)
{
	const struct wiring *wiring = &talk->config.wiring;
	uint32_t wrong = 0;
	char key = 0;

	puts("\nEach pin in turn is high, and the others of this list are low. Measure at the\n"
	     "module, against its ground, and mind any pin that carries Vee.");
	for (enum signal signal = 0; signal < SIGNAL_COUNT && key != 'q'; signal++) {
		if (!(wiring->wired & METERED_PINS & SIGNAL_BIT(signal)))
			continue;
		talk->err = bus_recover(talk->bus);
		if (talk->err == 0)
			talk->err = bus_raise(talk->bus, signal);
		if (talk->err < 0)
			return;
		printf("Only %s (line %s) is high. ", wiring_pin_name(signal),
		       wiring->lines[signal]);
		key = terminal_ask(&talk->terminal, "Is it? Enter or y, n, q to leave", "\nynq");
		if (key == 'n')
			wrong |= SIGNAL_BIT(signal);
	}
	talk->err = bus_recover(talk->bus);
	if (wrong)
		summary_suspect(talk->summary, wrong);
}

static bool has_meter(const struct conversation *talk)
{
	return talk->config.wiring.wired & METERED_PINS;
}

/* Lists the answers, and returns the key that was chosen. wrong[0] is that of the key 2. */
static char choose(struct conversation *talk, const struct question *question,
		   const struct answer *wrong[QUESTION_MAX_ANSWERS])
{
	struct reason keys = { "1yrq" }, prompt;
	int last = 1;

	puts("  1  Yes");
	for (int i = 0; i < QUESTION_MAX_ANSWERS && question->wrong[i].text; i++) {
		const struct answer *answer = &question->wrong[i];

		if (answer->applies && !answer->applies(&talk->config))
			continue;
		wrong[last++ - 1] = answer;
		printf("  %d  %s\n", last, answer->text);
		reason_append(&keys, "%d", last);
	}
	reason_append(&keys, "%s", has_meter(talk) ? "m" : "");
	reason_set(&prompt, 0, "1-%d, r to repeat, %sq to quit", last,
		   has_meter(talk) ? "m for a meter, " : "");
	return terminal_ask(&talk->terminal, prompt.text, keys.text);
}

/* Returns NULL for yes, and if the conversation is over. */
static const struct answer *ask(struct conversation *talk, const struct question *question)
{
	const struct answer *wrong[QUESTION_MAX_ANSWERS] = { 0 };

	while (talk->err == 0) {
		char key;

		printf("\n%s?\n", question->expected);
		fflush(stdout);
		talk->err = play(talk, question);
		if (talk->err < 0)
			break;
		key = choose(talk, question, wrong);
		if (key == 'q')
			break;
		if (key == 'm')
			use_meter(talk);
		else if (key != 'r')
			return key == '1' || key == 'y' ? NULL : wrong[key - '2'];
	}
	talk->over = talk->summary->unwell = true;
	return NULL;
}

static void note(struct conversation *talk, const struct question *question,
		 const struct answer *answer)
{
	struct reason cost = { "" };

	if (talk->writes)
		reason_set(&cost, 0, " (%" PRIu64 " writes)", talk->writes);
	if (talk->over)
		summary_add(&talk->summary->results, "%s: not answered", question->name);
	else
		summary_add(&talk->summary->results, "%s at %d us%s: %s", question->name,
			    talk->config.wiring.byte_us, cost.text, answer ? answer->text : "Yes");
}

/* Keeps the longer waits, and advises them, if they cure it. */
static const struct answer *ask_slower(struct conversation *talk, const struct question *question)
{
	struct wiring *wiring = &talk->config.wiring;
	const struct waits *safe = &talk->config.module.waits;
	int wait_us = MAX(MAX(wiring->byte_us, wiring->command_us), safe->command_us);
	const struct answer *answer;

	wiring->byte_us = wiring->command_us = MIN(wait_us * SLOWER_TIMES, WIRING_WAIT_MAX_US);
	puts("\nOnce more, with longer waits.");
	answer = ask(talk, question);
	note(talk, question, answer);
	if (!answer && !talk->over) {
		summary_add(&talk->summary->advice, "byte-us = %d", wiring->byte_us);
		summary_add(&talk->summary->advice, "command-us = %d", wiring->command_us);
	}
	return answer;
}

static void follow_up(struct conversation *talk, const struct answer *answer)
{
	if (answer->hint)
		printf("\n%s\n", answer->hint);
	if (answer->setting)
		summary_add(&talk->summary->advice, "%s", answer->setting);
	talk->over = !answer->goes_on;
	if (talk->over && !answer->setting && has_meter(talk) &&
	    terminal_ask(&talk->terminal, "m for a meter, or Enter to finish", "\nmq") == 'm')
		use_meter(talk);
}

static void ask_all(struct conversation *talk)
{
	const struct question *question;
	bool slowed = false;

	puts("Without read = yes only you can tell, so please say what the glass shows.");
	if (bus_sim(talk->bus))
		puts("This is the emulator; its glass is drawn here.");
	for (size_t i = 0; !talk->over && (question = question_at(i)); i++) {
		const struct answer *answer;

		if (question->applies && !question->applies(&talk->config))
			continue;
		answer = ask(talk, question);
		note(talk, question, answer);
		talk->summary->unwell |= answer != NULL;
		if (answer && answer->tries_slower && !slowed) {
			slowed = true;
			answer = ask_slower(talk, question);
		}
		if (answer)
			follow_up(talk, answer);
	}
}

int conversation_hold(const struct display_config *config, struct bus *bus, const sigset_t *signals,
		      struct summary *summary, struct reason *reason)
{
	struct conversation talk = { .config = *config, .bus = bus, .summary = summary };
	int err = terminal_open(&talk.terminal, signals);

	if (err < 0)
		return reason_set(reason, err, "cannot watch for signals: %s", strerror(-err));
	err = fonts_open(&talk.fonts, NULL, 0, reason);
	if (err == 0) {
		ask_all(&talk);
		err = talk.err < 0 ? bus_explain(talk.err, reason) : 0;
		fonts_close(talk.fonts);
	}
	terminal_close(&talk.terminal);
	return err;
}
