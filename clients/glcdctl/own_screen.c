#include "clients/glcdctl/own_screen.h"

#include <string.h>

#include "protocol/json.h"
#include "protocol/schema.h"

void own_screen_release(struct own_screen *screen)
{
	cJSON_Delete(screen->layout);
	cJSON_Delete(screen->settings);
}

static const char *name_of(const struct job *job)
{
	return job_option(job, "screen") ? job_option(job, "screen") : "main";
}

static bool is_positive(const cJSON *object, const char *name)
{
	return cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(object, name)) > 0;
}

/* One that holds nothing and has the default rank may be all that is left of "main". */
static const cJSON *find(const cJSON *reply, const char *name)
{
	const cJSON *found;

	cJSON_ArrayForEach(found, cJSON_GetObjectItemCaseSensitive(reply, "screens"))
		if (text_of(found, "name") && strcmp(text_of(found, "name"), name) == 0)
			break;
	if (cJSON_IsTrue(cJSON_GetObjectItem(found, "empty")) && !is_positive(found, "ttl") &&
	    cJSON_GetNumberValue(cJSON_GetObjectItem(found, "priority")) == 0)
		return NULL;
	return found;
}

/* Whether a screen is transient is for the connection that made it to say. */
static bool take_settings(cJSON *settings, const cJSON *from)
{
	const cJSON *member;

	cJSON_ArrayForEach(member, from) {
		const struct field_spec *field =
			schema_find_field(schema_command(COMMAND_SCREEN), member->string);

		if (!field || strcmp(field->name, "transient") == 0)
			continue;
		cJSON_DeleteItemFromObjectCaseSensitive(settings, field->name);
		if (!json_add(settings, field->name, cJSON_Duplicate(member, true)))
			return false;
	}
	return true;
}

static cJSON *first_settings(const struct own_screen *screen, const struct job *job)
{
	cJSON *request = request_new("screen");

	return json_whole(request, cJSON_AddStringToObject(request, "name", name_of(job)) &&
					   (!screen->transient ||
					    cJSON_AddTrueToObject(request, "transient")));
}

/* Sets *found, which points into *reply, to the screen's description or NULL. */
static enum status learn(struct own_screen *screen, struct job *job, cJSON **reply,
			 const cJSON **found)
{
	cJSON *request = request_new("screens");
	enum status status = job_ask_aside(job, request, reply);

	cJSON_Delete(request);
	*found = find(*reply, name_of(job));
	if (!screen->settings)
		screen->settings = first_settings(screen, job);
	if (!screen->settings || !take_settings(screen->settings, *found))
		return fail_no_memory();
	return status;
}

enum status own_screen_meet(struct own_screen *screen, struct job *job)
{
	const cJSON *found;
	cJSON *reply;
	enum status status = learn(screen, job, &reply, &found);

	cJSON_Delete(reply);
	screen->is_set_up = false;
	return status;
}

enum status own_screen_restore(struct own_screen *screen, struct job *job)
{
	const cJSON *found;
	cJSON *reply;
	enum status status = learn(screen, job, &reply, &found);

	if (status == STATUS_OK && !screen->is_set_up &&
	    !take_settings(screen->settings, job->request))
		status = fail_no_memory();

	/* A ttl may be about to run out, and this starts it anew. */
	if (status == STATUS_OK && (!screen->is_set_up || !found || is_positive(found, "ttl")))
		status = job_ask_aside(job, screen->settings, NULL);
	if (status == STATUS_OK && screen->layout &&
	    (!screen->is_set_up || !is_positive(found, "widgets") || is_positive(found, "ttl")))
		status = job_ask_aside(job, screen->layout, NULL);
	screen->is_set_up = status == STATUS_OK;
	cJSON_Delete(reply);
	return status;
}
