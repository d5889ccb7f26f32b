#include "daemon/front/lcdproc/call.h"

#include <string.h>

bool lp_check_id(const struct lp_call *call, const char *id)
{
	if (strlen(id) <= LP_LIMIT_ID_BYTES)
		return true;
	lp_refuse(call->client, "The id is longer than the limit of %d bytes", LP_LIMIT_ID_BYTES);
	return false;
}

struct lp_screen *lp_require_screen(const struct lp_call *call, const char *refusal)
{
	struct lp_screen *screen = lp_find_screen(call->client, call->words[0]);

	if (!screen)
		lp_refuse(call->client, "%s", refusal);
	return screen;
}
