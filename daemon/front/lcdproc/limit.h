/* The limit on everything that an LCDproc client can grow. Its screens count among the scene's. */
#pragma once

#define LP_LIMIT_LINE_BYTES 8192
#define LP_LIMIT_WORDS 64
#define LP_LIMIT_ID_BYTES 128
#define LP_LIMIT_WIDGETS 1024	  /* On a screen, with those in its frames. */
#define LP_LIMIT_TEXT_CELLS 16384 /* For all the widgets of a screen. */
#define LP_LIMIT_FRAME_DEPTH 8
#define LP_LIMIT_ITEMS 256 /* In a client's menu, with its submenus. */
#define LP_LIMIT_KEYS 64   /* That a client claims. */
