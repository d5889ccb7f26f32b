#include "daemon/settings/table.h"

#include <assert.h>
#include <stddef.h>
#include <string.h>

#include "common/array.h"
#include "daemon/settings/mqtt.h"
#include "daemon/settings/values.h"

#define FIELD(member) .offset = offsetof(struct settings, member)
#define YES_NO(member) .parse = value_yes_no, FIELD(member)
#define NUMBER(member, from, to) .parse = value_number, FIELD(member), .min = (from), .max = (to)
#define CHOICE(member) .parse = value_choice, FIELD(member) /* Its words in the enum's order. */
#define DEVICE(member) .parse = value_device, FIELD(member)
#define PATH(member) .parse = value_path, FIELD(member)

/* clang-format off */
static const struct setting table[] = {
	{ "config", "FILE|none", "configuration file (" SETTINGS_DEFAULT_FILE ")",
	  .heading = "Configuration" },

	{ "module", "NAME", "see --list-modules",
	  .parse = value_module, .by_default = "nhd-19232wg-btmi", .heading = "Module" },
	{ "controller", "st7920|t6963c", "the controller of a module that is not listed",
	  .parse = value_controller },
	{ "size", "WxH", "the dots of a module that is not listed",
	  .parse = value_size },
	{ "cell-width", "6|8", "what the T6963C's FS pin selects",
	  .parse = value_listed_number, FIELD(cell_width), .by_default = "8" },
	{ "ram", "4|8", "the T6963C's RAM in KiB (the least that holds the glass)",
	  .parse = value_listed_number, FIELD(ram_kib) },
	{ "rom", "none|gb2312|big5", "the ST7920's ROM of 16x16 characters",
	  CHOICE(display.rom), .by_default = "none" },
	{ "rotate", "0|180", "for a module mounted upside down",
	  .parse = value_rotate, .by_default = "0" },

	{ "backend", "sim|gpiod", "the emulator, or real pins (gpiod if any are set)",
	  CHOICE(display.wiring.backend), .heading = "Wiring" },
	{ "bus", "parallel8|parallel4|serial|spi", "serial is on GPIO, spi on spidev",
	  CHOICE(display.wiring.bus), .by_default = "parallel8" },
	{ "chip", "LABEL|NAME|PATH", "the GPIO chip (found by its lines or its label)",
	  DEVICE(display.wiring.chip) },
	{ "pins", "PIN=LINE,...", "as in rs=17,e=GPIO27,backlight=!4; repeatable",
	  .parse = value_pins, .repeatable = true },
	{ "read", "yes|no", "poll and read back: 5 V ON THE DATA LINES",
	  YES_NO(display.wiring.read), .by_default = "no" },
	{ "spi-device", "PATH", "for --bus spi, such as /dev/spidev0.0",
	  DEVICE(display.wiring.spi_device) },
	{ "byte-us", "MICROSECONDS", "wait after a data byte (the safe figure)",
	  NUMBER(display.wiring.byte_us, 1, WIRING_WAIT_MAX_US) },
	{ "command-us", "MICROSECONDS", "wait after a command (the safe figure)",
	  NUMBER(display.wiring.command_us, 1, WIRING_WAIT_MAX_US) },

	{ "keys", "NAME=LINE,...", "buttons to ground, as in enter=5; repeatable",
	  .parse = value_keys, .repeatable = true, .heading = "Keys and light" },
	{ "encoder", "a=LINE,b=LINE", "a rotary encoder; clockwise is down",
	  .parse = value_encoder },
	{ "encoder-steps", "4|2", "its changes from one detent to the next",
	  .parse = value_listed_number, FIELD(keys.encoder_steps), .by_default = "4" },
	{ "input-device", "PATH", "an evdev device, such as a remote; repeatable",
	  .parse = value_input_device, .repeatable = true },
	{ "dimmer", "FOLDER|PWMCHIP:CHANNEL|none", "of /sys/class/backlight, leds or pwm",
	  PATH(dimmer) },

	{ "hardware-scroll", "yes|no", "move the controller's window to save writes",
	  YES_NO(display.hardware_scroll), .by_default = "yes", .heading = "Drawing" },
	{ "tiles", "yes|no", "draw with a T6963C's glyph RAM to save writes",
	  YES_NO(display.tiles), .by_default = "yes" },
	{ "max-fps", "NUMBER", "flushes a second",
	  NUMBER(max_fps, 1, 1000), .by_default = "20" },
	{ "refresh", "SECONDS", "between healing passes; 0 is off",
	  NUMBER(refresh_s, 0, 86400), .by_default = "60" },
	{ "font", "NAME=PATH[:PIXELS]", "add or replace a font; repeatable",
	  .parse = value_font, .repeatable = true },
	{ "locale", "NAME", "the language of the days and months on clocks",
	  .parse = value_word, FIELD(locale), .by_default = "C" },
	{ "icon-font", "FILE|none", "Material Design Icons (Debian's package of them)",
	  PATH(icon_font) },
	{ "state-dir", "FOLDER|none", "where the content is saved ($STATE_DIRECTORY)",
	  PATH(state_dir) },
	{ "startup", "FILE|none", "requests to run at first, and after each edit",
	  PATH(startup_file) },
	{ "splash", "yes|no", "show the host's addresses until something is drawn",
	  YES_NO(splash), .by_default = "no" },

	{ "listen", "HOST:PORT|[V6]:PORT|unix:PATH|tls:HOST:PORT",
	  "repeatable (" SETTINGS_DEFAULT_LISTEN " and a Unix socket)",
	  .parse = value_listen, .repeatable = true, .heading = "Clients" },
	{ "socket-mode", "OCTAL", "of Unix sockets",
	  .parse = value_socket_mode, .by_default = "0660" },
	{ "socket-group", "GROUP", "of Unix sockets (the daemon's own)",
	  .parse = value_socket_group },
	{ "client-memory", "MIB", "that all clients together may tie up",
	  NUMBER(client_memory_mib, 1, 1024), .by_default = "32" },
	{ "http", "HOST:PORT|none", "the web page, the HTTP API and metrics",
	  .parse = value_front_end, FIELD(http), .by_default = "none" },
	{ "lcdproc", "HOST:PORT|none", "LCDproc's protocol, usually port 13666",
	  .parse = value_front_end, FIELD(lcdproc), .by_default = "none" },
	{ "lcdproc-grid", "small|native", "the cells that LCDproc clients get",
	  CHOICE(lcdproc_options.grid), .by_default = "small" },
	{ "lcdproc-charset", "NAME", "of their text where it is not UTF-8",
	  .parse = value_charset, FIELD(lcdproc_options.charset), .by_default = "ISO-8859-1" },
	{ "lcdproc-remote-keys", "yes|no", "the key command reaches them too",
	  YES_NO(lcdproc_options.takes_remote_keys), .by_default = "no" },

	{ "mqtt", "HOST[:PORT]|tls:HOST[:PORT]|none", "an MQTT 5 broker",
	  .parse = value_mqtt_broker, .by_default = "none", .heading = "MQTT" },
	{ "mqtt-user", "NAME|none", "to log in as",
	  .parse = value_mqtt_user, FIELD(mqtt.user) },
	{ "mqtt-password-file", "FILE|none", "that user's password",
	  PATH(mqtt.password_file) },
	{ "mqtt-ca-file", "FILE|none", "the certificates to trust (the system's)",
	  PATH(mqtt.ca_file) },
	{ "mqtt-name", "NAME", "its topics are under glcdd/NAME (the host's name)",
	  .parse = value_mqtt_name, FIELD(mqtt.name) },
	{ "mqtt-group", "NAME|none", "a further name that it obeys; repeatable",
	  .parse = value_mqtt_group, .by_default = MQTT_EVERYONE, .repeatable = true },
	{ "mqtt-read", "FILTER|none", "topics that widgets may follow; repeatable",
	  .parse = value_mqtt_read, .repeatable = true },
	{ "mqtt-discovery", "PREFIX|none", "Home Assistant's prefix",
	  .parse = value_mqtt_discovery, FIELD(mqtt.discovery), .by_default = "homeassistant" },
	{ "mqtt-picture", "SECONDS", "at least, between pictures; 0 is none",
	  NUMBER(mqtt.picture_s, 0, 86400), .by_default = "10" },

	{ "token-file", "FILE|none", "the secret that network clients must present",
	  PATH(token_file), .heading = "Access" },
	{ "allow-anonymous", "yes|no", "listen beyond loopback without a token",
	  YES_NO(policy.allow_anonymous), .by_default = "no" },
	{ "tls-cert", "FILE|none", "the certificate chain of tls: listeners, as PEM",
	  PATH(tls_cert) },
	{ "tls-key", "FILE|none", "its private key, as PEM",
	  PATH(tls_key) },
};
/* clang-format on */

size_t setting_count(void)
{
	return ARRAY_SIZE(table);
}

const struct setting *setting_at(size_t index)
{
	return &table[index];
}

struct setting_origin *setting_origin(const struct settings *settings,
				      const struct setting *setting)
{
	assert(setting);
	return &settings->origins[setting - table];
}

const struct setting *setting_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(table); i++)
		if (strcmp(table[i].name, name) == 0)
			return &table[i];
	return NULL;
}

void setting_suggest(struct suggestion *suggestion)
{
	for (size_t i = 0; i < ARRAY_SIZE(table); i++)
		suggestion_consider(suggestion, table[i].name);
}
