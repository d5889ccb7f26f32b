/* The items of a client's menu, as it has described them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

#define LP_CLIENT_MENU "_client_menu_" /* The id of the item that holds all of a client's. */

enum lp_item_type {
	LP_MENU,
	LP_ACTION,
	LP_CHECKBOX,
	LP_RING,
	LP_SLIDER,
	LP_NUMERIC,
	LP_ALPHA,
	LP_IP,
};

enum lp_check { LP_CHECK_OFF, LP_CHECK_ON, LP_CHECK_GRAY };

/* As the protocol spells the two enums. Both end with NULL. */
extern const char *const lp_item_types[], *const lp_checks[];

enum lp_item_text {
	LP_LABEL,
	LP_PREV,    /* Where Escape leads. */
	LP_NEXT,    /* The same for Enter. */
	LP_STRINGS, /* A ring's, between tabs; or the value of an alpha or ip item. */
	LP_TEXT_COUNT,
};

struct lp_item {
	enum lp_item_type type;
	struct lp_client *client; /* NULL for the main menu. */
	struct lp_item *parent;
	TAILQ_HEAD(, lp_item) children;
	TAILQ_ENTRY(lp_item) link;

	char *texts[LP_TEXT_COUNT]; /* In the client's own bytes; NULL if not set. */
	size_t text_bytes;
	int value, min, max, step;
	int max_length;
	int is_hidden, allows_gray, is_secret;

	int row;     /* Of a menu: the one that is selected, among those not hidden. */
	int pending; /* Of a numeric item: what its edit has come to. */
	char id[];
};

/* Copies both texts, and adds it to the parent unless that is NULL. NULL if out of memory. */
struct lp_item *lp_item_new(struct lp_item *parent, const char *id, enum lp_item_type type,
			    const char *label);

/* Takes it out of its parent, and frees it with all that it holds. */
void lp_item_free(struct lp_item *item);

/* Copies at most so many bytes. Returns 0 or -ENOMEM. */
int lp_item_set_text(struct lp_item *item, enum lp_item_text which, const char *text, size_t most);

/* These three take in the item itself, which may be NULL, and all that it holds. */
struct lp_item *lp_item_find(struct lp_item *item, const char *id);
size_t lp_item_count(const struct lp_item *item);
size_t lp_item_bytes(const struct lp_item *item);

/* Whether the item, which may be NULL, is the other or lies inside it. */
bool lp_item_is_within(const struct lp_item *item, const struct lp_item *other);

/* A menu's rows are its items that are not hidden. With none, none is selected. */
int lp_item_rows(const struct lp_item *menu);
struct lp_item *lp_item_selected(const struct lp_item *menu);

/* Selects it in its menu, unless it is hidden. */
void lp_item_select(struct lp_item *item);

/* How many states a checkbox or a ring has. */
int lp_item_states(const struct lp_item *item);

/* Whether Enter opens it, and does not act on it in its row. */
bool lp_item_opens(const struct lp_item *item);
