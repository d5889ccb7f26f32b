#include "daemon/clock_locale.h"

#include <errno.h>
#include <langinfo.h>
#include <string.h>

int clock_locale_open(locale_t *locale, const char *name, struct reason *reason)
{
	const char *codeset;

	if (strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0)
		return 0;
	*locale = newlocale(LC_TIME_MASK | LC_CTYPE_MASK, name, (locale_t)0);
	if (!*locale)
		return reason_set(
			reason, -EINVAL,
			"no such locale is installed; \"locale -a\" lists those that are, and on "
			"Debian \"apt install locales\" and \"dpkg-reconfigure locales\" add "
			"others");
	codeset = nl_langinfo_l(CODESET, *locale);
	if (strcmp(codeset, "UTF-8") != 0)
		return reason_set(reason, -EINVAL,
				  "this locale is in %s; expected one in UTF-8, such as %.*s.UTF-8",
				  codeset, (int)strcspn(name, ".@"), name);
	return 0;
}
