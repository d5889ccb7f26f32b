#include "backends/dimmer.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define PWM_PERIOD_NS 1000000 /* 1 kHz does not flicker, and any transistor follows it. */
#define BL_POWER_ON 0

static int open_in(const char *folder, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	if (snprintf(path, sizeof(path), "%s/%s", folder, name) >= (int)sizeof(path))
		return -ENAMETOOLONG;
	fd = open(path, flags | O_CLOEXEC | O_NONBLOCK);
	return fd < 0 ? -errno : fd;
}

static const char *advice_for(int err)
{
	if (err == -EROFS)
		return "; the service needs the drop-in dimmer.conf, as keys.md describes";
	if (err == -EACCES || err == -EPERM)
		return "; install glcdd's udev rules, and give the service the drop-in dimmer.conf "
		       "or this user the file's group";
	return err == -ENOENT ? "; check the path, and that its driver or overlay is loaded" : "";
}

static int put_text(const char *folder, const char *name, const char *text, struct reason *reason)
{
	int fd = open_in(folder, name, O_WRONLY | O_TRUNC), err = fd;

	if (fd >= 0) {
		err = dprintf(fd, "%s\n", text) < 0 ? -errno : 0;
		close(fd);
	}
	if (err < 0)
		reason_set(reason, err, "cannot write %s/%s: %s%s", folder, name, strerror(-err),
			   advice_for(err));
	return err;
}

static int put(const char *folder, const char *name, long number, struct reason *reason)
{
	char text[24];

	snprintf(text, sizeof(text), "%ld", number);
	return put_text(folder, name, text, reason);
}

/* Takes over the descriptor of max_brightness. */
static int prepare_class(struct dimmer *dimmer, int fd, struct reason *reason)
{
	char text[24] = "";

	dimmer->full = read(fd, text, sizeof(text) - 1) > 0 ? strtol(text, NULL, 10) : 0;
	close(fd);
	if (dimmer->full <= 0 || dimmer->full > INT_MAX)
		return reason_set(reason, -EINVAL, "%s/max_brightness holds no number above 0",
				  dimmer->place);
	snprintf(dimmer->folder, sizeof(dimmer->folder), "%s", dimmer->place);
	put(dimmer->folder, "bl_power", BL_POWER_ON, reason); /* An LED has none. */
	dimmer->kind = DIMMER_CLASS;
	return 0;
}

/* Returns whether it had to, or a negative errno. */
static int export_channel(struct dimmer *dimmer, const char *colon, struct reason *reason)
{
	char chip[PATH_MAX];
	int length = (int)(colon - dimmer->place), err;
	long channel = strtol(colon + 1, NULL, 10);

	snprintf(chip, sizeof(chip), "%.*s", length, dimmer->place);
	snprintf(dimmer->folder, sizeof(dimmer->folder), "%.*s/pwm%ld", length, dimmer->place,
		 channel);
	if (access(dimmer->folder, F_OK) == 0)
		return false;
	err = put(chip, "export", channel, reason);
	if (err == -ENODEV)
		reason_append(reason, "; the chip's npwm says how many channels it has, from 0");
	return err < 0 && err != -EBUSY ? err : true;
}

static int prepare_pwm(struct dimmer *dimmer, const char *colon, struct reason *reason)
{
	int is_new = export_channel(dimmer, colon, reason), err;

	if (is_new < 0)
		return is_new;
	/* A duty that is longer than the new period would have that refused. */
	err = put(dimmer->folder, "period", PWM_PERIOD_NS, reason);
	if (err == -EINVAL && put(dimmer->folder, "duty_cycle", 0, reason) == 0)
		err = put(dimmer->folder, "period", PWM_PERIOD_NS, reason);
	if (err < 0)
		return is_new ? -EAGAIN : err;
	put_text(dimmer->folder, "polarity", "normal", reason); /* Not every chip has a choice. */
	dimmer->full = PWM_PERIOD_NS;
	dimmer->kind = DIMMER_PWM;
	return 0;
}

/* An LED's name has colons too, so the folder is tried first. */
static int prepare(struct dimmer *dimmer, struct reason *reason)
{
	int fd = open_in(dimmer->place, "max_brightness", O_RDONLY);
	const char *colon = strrchr(dimmer->place, ':');

	if (fd >= 0)
		return prepare_class(dimmer, fd, reason);
	if (colon && colon[1] && !colon[1 + strspn(colon + 1, "0123456789")])
		return prepare_pwm(dimmer, colon, reason);
	return reason_set(reason, fd,
			  "cannot read %s/max_brightness: %s; expected a folder of "
			  "/sys/class/backlight or /sys/class/leds, or a PWM chip and its channel, "
			  "as in /sys/class/pwm/pwmchip0:0",
			  dimmer->place, strerror(-fd));
}

/* From CIE 1976 lightness to luminance. The faintest setting is still lit. */
static long level_for(int percent, long full)
{
	double share = percent > 8 ? pow((percent + 16) / 116.0, 3) : percent / 903.3;

	return MAX(lround(share * (double)full), percent > 0);
}

int dimmer_set(struct dimmer *dimmer, int percent, struct reason *reason)
{
	int err = dimmer->kind == DIMMER_UNKNOWN ? prepare(dimmer, reason) : 0;
	bool is_pwm = dimmer->kind == DIMMER_PWM;

	if (err == 0)
		err = put(dimmer->folder, is_pwm ? "duty_cycle" : "brightness",
			  level_for(percent, dimmer->full), reason);
	/* It stays enabled at 0, as a channel that is not may rest at either level. */
	if (err == 0 && is_pwm)
		err = put(dimmer->folder, "enable", 1, reason);
	if (err < 0)
		dimmer->kind = DIMMER_UNKNOWN;
	return err;
}
