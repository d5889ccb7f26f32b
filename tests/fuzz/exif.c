/* The orientation of a JPEG or PNG file, which glcdctl reads before it knows the file to be whole.
 */
#include <stdlib.h>

#include "common/exif.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct size upright = { 5, 3 };
	uint8_t *file = exact_copy(data, size);
	struct orientation orientation = exif_orientation(file, size);
	struct size stored = orientation_size(orientation, upright);
	struct rect area = orientation_to_stored(orientation, upright, (struct rect){ 1, 0, 2, 3 });
	struct rect inside = rect_intersect(area, (struct rect){ 0, 0, stored.w, stored.h });

	require(inside.w * inside.h == 2 * 3, "an area has left the picture");
	free(file);
	return 0;
}
