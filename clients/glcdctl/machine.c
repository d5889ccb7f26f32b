#include "clients/glcdctl/machine.h"

#include <arpa/inet.h>
#include <glob.h>
#include <ifaddrs.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>

#include "common/array.h"
#include "common/monotonic.h"
#include "common/utf8.h"

#define LINE_BYTES 512

/* The columns of /proc/stat that add up to all the time, and those of /proc/net/dev. */
enum { TICKS_IDLE = 3, TICKS_IOWAIT, TICKS_COUNT = 8 };
enum { DEV_RECEIVED, DEV_SENT = 8, DEV_COUNT };

static FILE *open_file(const struct machine *machine, const char *path)
{
	char whole[2 * PATH_MAX];

	snprintf(whole, sizeof(whole), "%s%s", machine->root, path);
	return fopen(whole, "re");
}

/* Finds the first line that starts with the key, and returns the rest of it, or NULL. */
static char *find_line(const struct machine *machine, const char *path, const char *key,
		       char line[LINE_BYTES])
{
	FILE *file = open_file(machine, path);
	char *rest = NULL;

	while (file && !rest && fgets(line, LINE_BYTES, file)) {
		char *start = line + strspn(line, " ");

		line[strcspn(line, "\r\n")] = '\0';
		if (strncmp(start, key, strlen(key)) == 0)
			rest = start + strlen(key);
	}
	if (file)
		fclose(file);
	return rest;
}

/* The numbers that follow the key. Those that are missing are NAN. */
static void read_numbers(const struct machine *machine, const char *path, const char *key,
			 double *numbers, size_t count)
{
	char line[LINE_BYTES], *at = find_line(machine, path, key, line);

	for (size_t i = 0; i < count; i++) {
		char *end = at;
		double number = at ? strtod(at, &end) : NAN;

		numbers[i] = end == at || !isfinite(number) ? NAN : number;
		at = end;
	}
}

static double read_number(const struct machine *machine, const char *path, const char *key)
{
	double number;

	read_numbers(machine, path, key, &number, 1);
	return number;
}

static double per_cent(double part, double whole)
{
	return whole > 0 && !isnan(part) ? fmin(fmax(100 * part / whole, 0), 100) : NAN;
}

static double read_cpu(struct machine *machine)
{
	double ticks[TICKS_COUNT], all = 0, busy, share;

	read_numbers(machine, "/proc/stat", "cpu ", ticks, TICKS_COUNT);
	for (size_t i = 0; i < TICKS_COUNT; i++)
		all += ticks[i];
	busy = all - ticks[TICKS_IDLE] - ticks[TICKS_IOWAIT];
	share = per_cent(busy - machine->busy_ticks, all - machine->all_ticks);
	machine->busy_ticks = busy;
	machine->all_ticks = all;
	return machine->then_us ? share : NAN;
}

static double read_memory(const struct machine *machine)
{
	double all = read_number(machine, "/proc/meminfo", "MemTotal:");

	return per_cent(all - read_number(machine, "/proc/meminfo", "MemAvailable:"), all);
}

/* As df has it: what only root may use counts as neither used nor free. */
static double read_disk(const struct machine *machine)
{
	struct statvfs disk;
	double used;

	if (statvfs(*machine->root ? machine->root : "/", &disk) < 0)
		return NAN;
	used = (double)disk.f_blocks - (double)disk.f_bfree;
	return per_cent(used, used + (double)disk.f_bavail);
}

static bool names_a_processor(const char *name)
{
	static const char *const words[] = { "cpu", "soc", "pkg", "coretemp", "k10temp" };

	for (size_t i = 0; name && i < ARRAY_SIZE(words); i++)
		if (strcasestr(name, words[i]))
			return true;
	return false;
}

/* Where sensors are, and the file beside each that says what it measures. */
struct sensor_class {
	const char *pattern, *name_file;
	bool any_will_do; /* A hardware monitor may as well be a disk's, or a room's. */
};

/* Returns whether it has found the processor's. */
static bool search_sensors(struct machine *machine, const struct sensor_class *class)
{
	char path[PATH_MAX], line[LINE_BYTES];
	bool best = false;
	glob_t found;

	snprintf(path, sizeof(path), "%s%s", machine->root, class->pattern);
	if (glob(path, 0, NULL, &found) != 0)
		return false;
	for (size_t i = 0; i < found.gl_pathc && !best; i++) {
		const char *sensor = strstr(found.gl_pathv[i] + strlen(machine->root), "/sys/");
		bool wanted;

		if (!sensor)
			continue;
		snprintf(path, sizeof(path), "%.*s%s", (int)(basename(sensor) - sensor), sensor,
			 class->name_file);
		wanted = names_a_processor(find_line(machine, path, "", line));
		if ((wanted || (class->any_will_do && !*machine->sensor)) &&
		    !isnan(read_number(machine, sensor, ""))) {
			snprintf(machine->sensor, sizeof(machine->sensor), "%s", sensor);
			best = wanted;
		}
	}
	globfree(&found);
	return best;
}

static double read_temperature(struct machine *machine)
{
	static const struct sensor_class classes[] = {
		{ "/sys/class/thermal/thermal_zone*/temp", "type", true },
		{ "/sys/class/hwmon/hwmon*/temp1_input", "name", false },
	};

	if (!*machine->sensor && !search_sensors(machine, &classes[0]))
		search_sensors(machine, &classes[1]);
	return *machine->sensor ? read_number(machine, machine->sensor, "") / 1000 : NAN;
}

/* That of the default route, of which the kernel lists the best first. */
static void find_main_interface(const struct machine *machine, char name[IF_NAMESIZE])
{
	FILE *file = open_file(machine, "/proc/net/route");
	char line[LINE_BYTES], candidate[IF_NAMESIZE], destination[9], mask[9];

	while (file && !*name && fgets(line, sizeof(line), file))
		if (sscanf(line, "%15s %8s %*s %*s %*s %*s %*s %8s", candidate, destination,
			   mask) == 3 &&
		    strcmp(destination, "00000000") == 0 && strcmp(mask, "00000000") == 0)
			memcpy(name, candidate, IF_NAMESIZE);
	if (file)
		fclose(file);
}

/* Its number, or NULL unless others could reach the machine there. */
static const void *usable_address(const struct ifaddrs *entry)
{
	const struct sockaddr_in6 *six = (const struct sockaddr_in6 *)entry->ifa_addr;

	if (!entry->ifa_addr || entry->ifa_flags & IFF_LOOPBACK ||
	    !(entry->ifa_flags & IFF_RUNNING))
		return NULL;
	if (entry->ifa_addr->sa_family == AF_INET)
		return &((const struct sockaddr_in *)entry->ifa_addr)->sin_addr;
	if (entry->ifa_addr->sa_family == AF_INET6 && !IN6_IS_ADDR_LINKLOCAL(&six->sin6_addr))
		return &six->sin6_addr;
	return NULL;
}

/* Prefers the main interface, and then IPv4. With no main interface, the address's becomes it. */
static void read_address(char address[INET6_ADDRSTRLEN], char interface[IF_NAMESIZE])
{
	const struct ifaddrs *best = NULL;
	struct ifaddrs *all;
	int best_rank = -1;

	if (getifaddrs(&all) < 0)
		return;
	for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next) {
		int rank = -1;

		if (usable_address(entry))
			rank = 2 * (strcmp(entry->ifa_name, interface) == 0) +
			       (entry->ifa_addr->sa_family == AF_INET);
		if (rank > best_rank) {
			best = entry;
			best_rank = rank;
		}
	}
	if (best)
		inet_ntop(best->ifa_addr->sa_family, usable_address(best), address,
			  INET6_ADDRSTRLEN);
	if (best && !*interface)
		snprintf(interface, IF_NAMESIZE, "%s", best->ifa_name);
	freeifaddrs(all);
}

/* A counter that has gone back, as when it wraps, gives no rate. */
static double rate(double now, double then, double seconds)
{
	return now >= then && seconds > 0 ? (now - then) / seconds : NAN;
}

static void read_network(struct machine *machine, struct readings *readings, double seconds)
{
	char interface[IF_NAMESIZE] = "", key[IF_NAMESIZE + 1];
	double counters[DEV_COUNT];

	find_main_interface(machine, interface);
	read_address(readings->address, interface);
	snprintf(key, sizeof(key), "%s:", interface);
	read_numbers(machine, "/proc/net/dev", key, counters, DEV_COUNT);
	if (strcmp(interface, machine->interface) != 0)
		seconds = 0;
	readings->received = rate(counters[DEV_RECEIVED], machine->received, seconds);
	readings->sent = rate(counters[DEV_SENT], machine->sent, seconds);
	machine->received = counters[DEV_RECEIVED];
	machine->sent = counters[DEV_SENT];
	memcpy(machine->interface, interface, IF_NAMESIZE);
}

void machine_read(struct machine *machine, struct readings *readings)
{
	char line[LINE_BYTES];
	const char *host = find_line(machine, "/proc/sys/kernel/hostname", "", line);
	int64_t now_us = monotonic_us();

	*readings = (struct readings){
		.cpu = read_cpu(machine),
		.memory = read_memory(machine),
		.disk = read_disk(machine),
		.celsius = read_temperature(machine),
		.uptime_s = read_number(machine, "/proc/uptime", ""),
	};
	if (host)
		snprintf(readings->host, sizeof(readings->host), "%.*s", (int)strcspn(host, "."),
			 host);
	utf8_repair(readings->host);
	read_network(machine, readings, (double)(now_us - machine->then_us) / 1e6);
	machine->then_us = now_us;
}
