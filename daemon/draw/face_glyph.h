/* Makes a glyph of what FreeType has loaded. Both return NULL if they cannot. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "daemon/draw/glyph.h"

#define FACE_MAX_DOTS 512 /* Each way. */

struct glyph *glyph_from_bitmap(FT_GlyphSlot slot);

/* For an outline that runs between whole dots, as Unifont's do. It beats rasterizing by far. */
struct glyph *glyph_from_dotted_outline(FT_GlyphSlot slot);
