#include "protocol/describe.h"

#include "common/array.h"
#include "protocol/json.h"
#include "protocol/limit.h"
#include "protocol/schema.h"

static cJSON *describe_field(const struct field_spec *field)
{
	cJSON *object = cJSON_CreateObject();
	char takes[160];

	schema_describe_field(field, takes, sizeof(takes));
	return json_whole(
		object,
		cJSON_AddStringToObject(object, "name", field->name) &&
			cJSON_AddBoolToObject(object, "required", field->required) &&
			cJSON_AddStringToObject(object, "takes", takes) &&
			cJSON_AddStringToObject(object, "help", schema_field_help(field).text));
}

cJSON *describe_command(enum command_id id)
{
	const struct command_spec *spec = schema_command(id);
	cJSON *object = cJSON_CreateObject();
	bool whole = cJSON_AddStringToObject(object, "name", spec->name) &&
		     cJSON_AddStringToObject(object, "help", spec->help);
	cJSON *fields = cJSON_AddArrayToObject(object, "fields");

	for (const struct field_spec *field = spec->fields; field->name && whole; field++)
		whole = json_add(fields, NULL, describe_field(field));
	return json_whole(object, whole && fields);
}

cJSON *describe_limits(void)
{
	static const struct {
		const char *name;
		long value;
	} limits[] = {
		{ "message_bytes", LIMIT_MESSAGE_BYTES },
		{ "request_values", LIMIT_REQUEST_VALUES },
		{ "nesting", LIMIT_NESTING },
		{ "number_bytes", LIMIT_NUMBER_BYTES },
		{ "batch_requests", LIMIT_BATCH_REQUESTS },
		{ "batch_snapshots", LIMIT_BATCH_SNAPSHOTS },
		{ "batch_qr_codes", LIMIT_BATCH_QR_CODES },
		{ "batch_notifications", LIMIT_BATCH_NOTIFICATIONS },
		{ "batch_keys", LIMIT_BATCH_KEYS },
		{ "image_pixels", LIMIT_IMAGE_PIXELS },
		{ "image_side", LIMIT_IMAGE_SIDE },
		{ "jpeg_memory_bytes", LIMIT_JPEG_MEMORY },
		{ "jpeg_scans", LIMIT_JPEG_SCANS },
		{ "jpeg_arithmetic_pixels", LIMIT_JPEG_ARITHMETIC_PIXELS },
		{ "polygon_points", LIMIT_POLYGON_POINTS },
		{ "coordinate", LIMIT_COORDINATE },
		{ "name_bytes", LIMIT_NAME_BYTES },
		{ "id_bytes", LIMIT_ID_BYTES },
		{ "screens", LIMIT_SCREENS },
		{ "screen_widgets", LIMIT_SCREEN_WIDGETS },
		{ "widget_text_bytes", LIMIT_WIDGET_TEXT_BYTES },
		{ "graph_values", LIMIT_GRAPH_VALUES },
		{ "title_bytes", LIMIT_TITLE_BYTES },
		{ "topic_bytes", LIMIT_TOPIC_BYTES },
		{ "topic_levels", LIMIT_TOPIC_LEVELS },
		{ "table_rows", LIMIT_TABLE_ROWS },
		{ "table_columns", LIMIT_TABLE_COLUMNS },
		{ "table_bytes", LIMIT_TABLE_BYTES },
		{ "log_lines", LIMIT_LOG_LINES },
		{ "menu_items", LIMIT_MENU_ITEMS },
		{ "menu_depth", LIMIT_MENU_DEPTH },
		{ "menu_text_bytes", LIMIT_MENU_TEXT_BYTES },
		{ "layout_items", LIMIT_LAYOUT_ITEMS },
		{ "layout_pages", LIMIT_LAYOUT_PAGES },
		{ "batch_layout_items", LIMIT_BATCH_LAYOUT_ITEMS },
		{ "widget_memory_bytes", LIMIT_WIDGET_MEMORY },
		{ "glyphs", LIMIT_GLYPHS },
		{ "notifications", LIMIT_NOTIFICATIONS },
		{ "notification_bytes", LIMIT_NOTIFICATION_BYTES },
		{ "connections", LIMIT_CONNECTIONS },
		{ "unread_bytes", LIMIT_UNREAD_BYTES },
		{ "unread_event_bytes", LIMIT_UNREAD_EVENT_BYTES },
		{ "wrong_tokens", LIMIT_WRONG_TOKENS },
		{ "unauthenticated_seconds", LIMIT_UNAUTHENTICATED_S },
		{ "http_connections", LIMIT_HTTP_CONNECTIONS },
		{ "http_viewers", LIMIT_HTTP_VIEWERS },
		{ "http_header_bytes", LIMIT_HTTP_HEADER_BYTES },
	};
	cJSON *object = cJSON_CreateObject();
	bool whole = true;

	for (size_t i = 0; i < ARRAY_SIZE(limits) && whole; i++)
		whole = cJSON_AddNumberToObject(object, limits[i].name, (double)limits[i].value);
	return json_whole(object, whole);
}
