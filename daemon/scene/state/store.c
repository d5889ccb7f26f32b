#include "daemon/scene/state/store.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/log.h"
#include "common/reason.h"
#include "common/text_file.h"
#include "daemon/scene/state/format.h"

#define DRAFT_FILE_NAME STORE_FILE_NAME ".new"
#define FILE_MAX_BYTES ((size_t)128 * 1024 * 1024) /* More than a scene at every limit makes. */

static int open_folder(const char *path)
{
	int folder;

	if (mkdir(path, 0750) < 0 && errno != EEXIST)
		return -errno;
	folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	return folder < 0 ? -errno : folder;
}

/* Moves the state file to the first free name. Returns that name's number, or a negative errno. */
static int set_aside(int folder)
{
	for (int number = 1;; number++) {
		char name[sizeof(STORE_FILE_NAME) + 20];
		struct stat taken;

		snprintf(name, sizeof(name), STORE_FILE_NAME ".kept-%d", number);
		if (fstatat(folder, name, &taken, AT_SYMLINK_NOFOLLOW) == 0)
			continue;
		return renameat(folder, STORE_FILE_NAME, folder, name) < 0 ? -errno : number;
	}
}

static int restore_from(struct scene *scene, int folder, const char *path, int64_t now_ms,
			struct reason *reason)
{
	enum state_outcome outcome = STATE_REFUSED;
	char file[PATH_MAX], *text;
	struct reason why;
	int err, number;
	uint32_t crc;
	size_t size;

	snprintf(file, sizeof(file), "%s/" STORE_FILE_NAME, path);
	err = text_file_read(file, FILE_MAX_BYTES, &text, &size, &why);
	if (err == 0)
		outcome = state_read(scene, text, size, now_ms, &why);
	free(text);
	if (err == -ENOENT || outcome == STATE_RESTORED)
		return err == 0;

	number = set_aside(folder);
	if (number < 0)
		return reason_set(reason, number,
				  "cannot restore %s/" STORE_FILE_NAME
				  " (%s), nor set it aside: %s",
				  path, why.text, strerror(-number));
	log_warning("%s/" STORE_FILE_NAME " is %s: %s; it is kept as " STORE_FILE_NAME ".kept-%d",
		    path, outcome == STATE_REFUSED ? "not restored" : "restored only in part",
		    why.text, number);
	if (outcome == STATE_PARTLY_RESTORED && store_save(scene, path, &crc, &why) < 0)
		log_warning("%s", why.text);
	return outcome == STATE_PARTLY_RESTORED;
}

int store_restore(struct scene *scene, const char *folder, int64_t now_ms, struct reason *reason)
{
	int fd = open_folder(folder), result;

	if (fd < 0)
		return reason_set(reason, fd, "cannot use the state folder %s: %s", folder,
				  strerror(-fd));
	result = restore_from(scene, fd, folder, now_ms, reason);
	close(fd);
	return result;
}

static int write_draft(const struct scene *scene, int folder, uint32_t *crc)
{
	int fd = openat(folder, DRAFT_FILE_NAME, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0640);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "w");
	int err;

	if (!file) {
		err = -errno;
		if (fd >= 0)
			close(fd);
		return err;
	}
	err = state_write(scene, file, crc);
	if (err == 0 && (fflush(file) != 0 || fsync(fd) < 0))
		err = -errno;
	if (fclose(file) != 0 && err == 0)
		err = -errno;
	return err;
}

static int save_in(const struct scene *scene, int folder, uint32_t *crc)
{
	int err = write_draft(scene, folder, crc);

	if (err == 0 && renameat(folder, DRAFT_FILE_NAME, folder, STORE_FILE_NAME) < 0)
		err = -errno;
	if (err < 0) {
		unlinkat(folder, DRAFT_FILE_NAME, 0);
		return err;
	}
	return fsync(folder) < 0 ? -errno : 0;
}

int store_save(const struct scene *scene, const char *folder, uint32_t *crc, struct reason *reason)
{
	int fd = open_folder(folder);
	int err = fd < 0 ? fd : save_in(scene, fd, crc);

	if (fd >= 0)
		close(fd);
	if (err < 0)
		reason_set(reason, err, "cannot save %s/" STORE_FILE_NAME ": %s", folder,
			   strerror(-err));
	return err;
}
