/* The one path that every key takes, whatever pressed it. */
#include "daemon/scene/edit/handlers.h"
#include "daemon/scene/widgets/menu.h"

static int step_of(enum nav nav)
{
	if (nav == NAV_DOWN || nav == NAV_RIGHT)
		return 1;
	return nav == NAV_UP || nav == NAV_LEFT ? -1 : 0;
}

/* down is the key's press, or NULL if none is known. */
static void interpret(struct key_stroke *stroke, const struct key_down *down,
		      const struct screen *visible)
{
	enum nav nav = nav_of_key(stroke->key);

	if (stroke->action == ACTION_PRESS) {
		stroke->nav = nav;
		stroke->nav_in_menu = nav == NAV_ENTER ? NAV_NONE : nav;
	} else if (nav != NAV_ENTER || (down && down->is_held)) {
		return;
	} else if (stroke->action == ACTION_HOLD) {
		stroke->nav = stroke->nav_in_menu = NAV_BACK;
	} else if (down && down->screen == visible->serial) {
		stroke->nav_in_menu = NAV_ENTER;
	}
}

static void act_on_notification(const struct call *call, enum nav nav)
{
	struct notifications *notifications = &call->scene->notifications;

	if (nav == NAV_ENTER || nav == NAV_BACK)
		notifications_dismiss(notifications, NULL, call->edit->now_ms);
	else if (nav == NAV_UP || nav == NAV_DOWN)
		notifications_turn_page(notifications, step_of(nav), call->edit->now_ms);
}

static int tell(const struct call *call, const struct key_stroke *stroke, const char *screen,
		enum key_claim claim)
{
	return edit_post(call, &(struct notice){ NOTICE_KEY, .screen = screen, .stroke = *stroke,
						 .claim = claim });
}

/* The index of the menu on show that lies on top, if it has a use for the key; or -ENOENT. */
static int find_menu(const struct scene *scene, const struct screen *visible, enum nav nav)
{
	for (int i = (int)visible->widget_count - 1; i >= 0; i--) {
		const struct widget *widget = visible->widgets[i];
		const struct placement *placement = widget_placement(widget);

		if (widget_args(widget)->type.value == WIDGET_MENU &&
		    (!placement->by_layout || placement->page == scene->turns.current.page))
			return menu_takes(widget, nav) ? i : -ENOENT;
	}
	return -ENOENT;
}

static int act_on_menu(const struct call *call, const struct key_stroke *stroke,
		       const struct screen *visible, size_t index)
{
	struct screen *screen = scene_open(call->scene, visible->name, call->problem);
	struct notice notice = { .kind = NOTICE_MENU };
	struct widget *menu;
	int result;

	if (!screen)
		return -EINVAL;
	result = menu_press(&menu, screen->widgets[index], stroke, call->edit->now_ms,
			    &notice.choice, call->problem);
	if (result < 0)
		return result;
	screen_put_widget(screen, index, menu);
	turns_renew(&call->scene->turns, call->edit->now_ms);
	notice.screen = screen->name;
	notice.widget = widget_args(menu)->name;
	return result == MENU_CHOSE ? edit_post(call, &notice) : 0;
}

/* For a key that neither woke the backlight nor met a notification. Sets its fate. */
static int deliver(const struct call *call, const struct key_stroke *stroke,
		   const struct screen *visible, enum key_fate *fate)
{
	const struct key_claimant *claimant = call->scene->config->key_claimant;
	int menu = find_menu(call->scene, visible, stroke->nav_in_menu);

	*fate = FATE_CLAIMED;
	if (claimant && claimant->claims(claimant->context, stroke, visible->name))
		return tell(call, stroke, NULL, CLAIM_KEY);

	*fate = FATE_SCREEN;
	if (visible->takes_keys)
		return tell(call, stroke, visible->name, CLAIM_NONE);

	if (menu >= 0) {
		int err = tell(call, stroke, visible->name, CLAIM_NONE);

		return err < 0 ? err : act_on_menu(call, stroke, visible, menu);
	}
	if (stroke->nav == NAV_BACK && claimant &&
	    claimant->claims_spare_back(claimant->context, stroke)) {
		*fate = FATE_CLAIMED;
		return tell(call, stroke, NULL, CLAIM_SPARE_BACK);
	}
	if (step_of(stroke->nav))
		turns_step(call->scene, step_of(stroke->nav), call->edit->now_ms);
	return tell(call, stroke, visible->name, CLAIM_NONE);
}

/* A press that woke the backlight or met a notification is spent, up to its release. */
static int route(const struct call *call, const struct key_stroke *stroke,
		 const struct key_down *down, const struct screen *visible, enum key_fate *fate)
{
	struct scene *scene = call->scene;
	bool was_asleep = scene->light.is_asleep;

	light_wake(&scene->light, call->edit->now_ms);
	*fate = FATE_WOKE;
	if (down ? down->fate == FATE_WOKE : was_asleep)
		return 0;

	*fate = FATE_NOTIFICATION;
	if (down && down->fate == FATE_NOTIFICATION)
		return tell(call, stroke, NULL, CLAIM_NONE);
	if (scene->notifications.count && nav_of_key(stroke->key) != NAV_NONE) {
		act_on_notification(call, stroke->nav);
		return tell(call, stroke, NULL, CLAIM_NONE);
	}
	return deliver(call, stroke, visible, fate);
}

/* A press starts afresh, unless it is a repeat of the held key that woke the backlight. */
static struct key_down *find_press(struct keys_down *keys, const struct key_args *args,
				   enum key_action action)
{
	struct key_down *down = keys_find(keys, args->key);

	if (!down || action != ACTION_PRESS)
		return down;
	return args->action.given && down->is_held && down->fate == FATE_WOKE ? down : NULL;
}

static int strike(const struct call *call, enum key_action action)
{
	const struct key_args *args = &call->command->key;
	struct key_stroke stroke = { args->key, action, .is_local = args->is_local,
				     .is_turned = args->is_turned };
	const struct screen *visible = scene_look(call->scene, call->edit->now_ms);
	struct keys_down *keys = &call->scene->keys;
	struct key_down *down = find_press(keys, args, action);
	uint64_t serial = visible->serial;
	enum key_fate fate;
	int err;

	interpret(&stroke, down, visible);
	err = route(call, &stroke, down, visible, &fate);
	if (action == ACTION_RELEASE) {
		keys_release(keys, args->key);
		return err;
	}
	if (!down) {
		down = keys_press(keys, args->key);
		down->fate = fate;
		down->screen = serial;
	}
	down->is_held |= action == ACTION_HOLD;
	return err;
}

int edit_key(const struct call *call)
{
	const struct opt_int *action = &call->command->key.action;
	int err = strike(call, VALUE_OR(*action, ACTION_PRESS));

	return err < 0 || action->given ? err : strike(call, ACTION_RELEASE);
}
