/* The limit on everything that a client can grow. The info command lists them. */
#pragma once

#define PROTOCOL_VERSION 1

#define LIMIT_MESSAGE_BYTES (1024 * 1024)
#define LIMIT_REQUEST_VALUES 8192 /* A parsed value takes far more memory than its text. */
#define LIMIT_NESTING 16
#define LIMIT_NUMBER_BYTES 63 /* The longest that cJSON reads. */
#define LIMIT_BATCH_REQUESTS 10000
#define LIMIT_BATCH_SNAPSHOTS 64 /* These three cost far more than their text suggests. */
#define LIMIT_BATCH_QR_CODES 64
#define LIMIT_BATCH_NOTIFICATIONS 64
#define LIMIT_BATCH_KEYS 256		  /* Every subscriber is told of each. */
#define LIMIT_IMAGE_PIXELS (4096L * 4096) /* For all the images of a message together. */
#define LIMIT_IMAGE_SIDE 32768 /* It keeps rows small, and the scaler's sums within 32 bits. */
#define LIMIT_JPEG_MEMORY                                                                          \
	(40 * 1024 * 1024)  /* A phone's 12 megapixels, if progressive, take 35 MiB. */
#define LIMIT_JPEG_SCANS 12 /* For each colour. Encoders use about six. */
#define LIMIT_JPEG_ARITHMETIC_PIXELS (2048L * 1024)
#define LIMIT_POLYGON_POINTS 1024
#define LIMIT_COORDINATE 4096
#define LIMIT_NAME_BYTES 64
#define LIMIT_ID_BYTES 256
#define LIMIT_SCREENS 64
#define LIMIT_SCREEN_WIDGETS 256
#define LIMIT_WIDGET_TEXT_BYTES 1024
#define LIMIT_GRAPH_VALUES 256
#define LIMIT_TITLE_BYTES 64
#define LIMIT_TOPIC_BYTES 256 /* And a JSON Pointer. */
#define LIMIT_TOPIC_LEVELS 64 /* A broker drops whoever subscribes to very many. */
#define LIMIT_TABLE_ROWS 64
#define LIMIT_TABLE_COLUMNS 8
#define LIMIT_TABLE_BYTES 4096
#define LIMIT_LOG_LINES 32
#define LIMIT_MENU_ITEMS 512 /* With those of its submenus, and their choices. */
#define LIMIT_MENU_DEPTH 6   /* More levels would pass LIMIT_NESTING in a batch. */
#define LIMIT_MENU_TEXT_BYTES 256
#define LIMIT_LAYOUT_ITEMS 512 /* Groups and widgets together. */
#define LIMIT_LAYOUT_PAGES 128
#define LIMIT_BATCH_LAYOUT_ITEMS 2048 /* Each time that a screen is laid out, its items count. */
#define LIMIT_WIDGET_MEMORY (8 * 1024 * 1024) /* For all screens together. */
#define LIMIT_GLYPHS 256
#define LIMIT_NOTIFICATIONS 32
#define LIMIT_NOTIFICATION_BYTES 1024
#define LIMIT_CONNECTIONS 256
#define LIMIT_HTTP_CONNECTIONS 64
#define LIMIT_HTTP_VIEWERS 32
#define LIMIT_HTTP_HEADER_BYTES (16 * 1024)
#define LIMIT_UNREAD_BYTES (1024 * 1024)
#define LIMIT_UNREAD_EVENT_BYTES (3 * 1024 * 1024) /* Replies alone never reach it. */
#define LIMIT_WRONG_TOKENS 3
#define LIMIT_UNAUTHENTICATED_S 10
