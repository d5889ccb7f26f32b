#include "daemon/scene/widgets/motion.h"

#include <sys/param.h>

#define MAX_STEPS_PER_S 25 /* Faster text takes longer steps: no glass could show more. */
#define PAUSE_MS 1000

struct motion motion_at(int distance, int speed, bool bounce, int64_t since_ms, int64_t now_ms)
{
	int stride = howmany(speed, MAX_STEPS_PER_S), steps = howmany(distance, stride);
	int64_t stride_ms = 1000LL * stride; /* Times the speed. */
	int64_t pass_ms = PAUSE_MS + howmany(steps * stride_ms, speed);
	int64_t elapsed_ms = MAX(now_ms - since_ms, 0), pass = elapsed_ms / pass_ms;
	int step = MAX(elapsed_ms % pass_ms - PAUSE_MS, 0) * speed / stride_ms;

	return (struct motion){
		.offset = bounce && pass % 2 ? distance - step * stride : step * stride,
		.repeat = bounce ? 0 : distance,
		.changes_ms = since_ms + pass * pass_ms + PAUSE_MS +
			      howmany((step + 1) * stride_ms, speed),
	};
}
