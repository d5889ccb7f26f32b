#include "daemon/draw/icon_names.h"

#include <stdio.h>
#include <string.h>

#include "common/array.h"

/* What stands in for a name must not say the opposite: nothing that is off becomes what is on. */
/* clang-format off */
static const struct {
	const char *name, *stand_in;
} aliases[] = {
	/* The weather conditions of Home Assistant. */
	{ "clear-night", "weather-night" }, { "cloudy", "weather-cloudy" },
	{ "exceptional", "alert-circle-outline" }, { "fog", "weather-fog" },
	{ "hail", "weather-hail" }, { "lightning", "weather-lightning" },
	{ "lightning-rainy", "weather-lightning-rainy" },
	{ "partlycloudy", "weather-partly-cloudy" }, { "pouring", "weather-pouring" },
	{ "rainy", "weather-rainy" }, { "snowy", "weather-snowy" },
	{ "snowy-rainy", "weather-snowy-rainy" }, { "sunny", "weather-sunny" },
	{ "windy", "weather-windy" }, { "windy-variant", "weather-windy-variant" },

	/* Weather and climate. */
	{ "weather-partly-cloudy", "weather-partlycloudy" },
	{ "weather-night-partly-cloudy", "weather-partlycloudy" },
	{ "weather-lightning-rainy", "weather-lightning" },
	{ "weather-partly-lightning", "weather-lightning" },
	{ "weather-partly-rainy", "weather-rainy" }, { "umbrella", "weather-rainy" },
	{ "weather-snowy-rainy", "weather-snowy" }, { "weather-snowy-heavy", "weather-snowy" },
	{ "weather-partly-snowy", "weather-snowy" }, { "snowflake", "weather-snowy" },
	{ "weather-hazy", "weather-fog" }, { "cloud", "weather-cloudy" },
	{ "white-balance-sunny", "weather-sunny" }, { "brightness-5", "weather-sunny" },
	{ "brightness-7", "weather-sunny" }, { "sun-wireless", "weather-sunny" },
	{ "solar-power", "weather-sunny" }, { "solar-panel", "weather-sunny" },
	{ "moon-waning-crescent", "weather-night" }, { "brightness-2", "weather-night" },
	{ "brightness-3", "weather-night" }, { "temperature", "thermometer" },
	{ "thermostat", "thermometer" }, { "home-thermometer", "thermometer" },
	{ "thermometer-lines", "thermometer" }, { "thermometer-high", "thermometer" },
	{ "thermometer-low", "thermometer" }, { "thermometer-water", "thermometer" },
	{ "coolant-temperature", "thermometer" }, { "humidity", "water-percent" },
	{ "air-humidifier", "water-percent" }, { "water-percent", "water" }, { "waves", "water" },
	{ "speedometer", "gauge" }, { "air-filter", "air-conditioner" },
	{ "hvac", "air-conditioner" }, { "heat-pump", "air-conditioner" },
	{ "air-purifier", "fan" }, { "ceiling-fan", "fan" }, { "water-boiler", "fire" },
	{ "fireplace", "fire" }, { "gas-burner", "fire" }, { "meter-gas", "fire" },
	{ "molecule-co2", "cloud" }, { "molecule-co", "cloud" }, { "smoke", "cloud" },
	{ "sun-thermometer", "thermometer" }, { "thermometer-alert", "thermometer" },
	{ "snowflake-alert", "snowflake" }, { "weather-tornado", "weather-windy" },
	{ "weather-hurricane", "weather-windy" }, { "wind-turbine", "weather-windy" },

	/* Power and light. */
	{ "lightning-bolt", "flash" }, { "home-lightning-bolt", "flash" },
	{ "transmission-tower", "flash" }, { "meter-electric", "flash" }, { "current-ac", "flash" },
	{ "sine-wave", "flash" }, { "power-plug", "power-socket" },
	{ "power-socket-eu", "power-socket" }, { "power-socket-uk", "power-socket" },
	{ "power-socket-us", "power-socket" }, { "power-socket-de", "power-socket" },
	{ "power-standby", "power" }, { "power-cycle", "power" }, { "battery-90", "battery" },
	{ "battery-high", "battery-70" }, { "battery-80", "battery-70" },
	{ "battery-medium", "battery-50" }, { "battery-60", "battery-50" },
	{ "battery-40", "battery-50" }, { "battery-low", "battery-20" },
	{ "battery-30", "battery-20" }, { "battery-10", "battery-20" },
	{ "battery-charging-10", "battery-charging" },
	{ "battery-charging-20", "battery-charging" },
	{ "battery-charging-30", "battery-charging" },
	{ "battery-charging-40", "battery-charging" },
	{ "battery-charging-50", "battery-charging" },
	{ "battery-charging-60", "battery-charging" },
	{ "battery-charging-70", "battery-charging" },
	{ "battery-charging-80", "battery-charging" },
	{ "battery-charging-90", "battery-charging" },
	{ "battery-charging-100", "battery-charging" },
	{ "battery-charging-high", "battery-charging" },
	{ "battery-charging-medium", "battery-charging" },
	{ "battery-charging-low", "battery-charging" }, { "lightbulb-on", "lightbulb" },
	{ "lightbulb-group", "lightbulb" }, { "lamp", "lightbulb" }, { "floor-lamp", "lightbulb" },
	{ "ceiling-light", "lightbulb" }, { "led-strip", "lightbulb" },
	{ "lightbulb-off", "lightbulb-outline" }, { "car-electric", "car" },
	{ "home-battery", "battery" },

	/* The house. */
	{ "home-assistant", "home" }, { "home-automation", "home" }, { "door-closed", "door" },
	{ "doorbell", "bell" }, { "bell-ring", "bell" }, { "alarm-light", "bell" },
	{ "alarm-bell", "bell" }, { "shield-home", "security" }, { "shield-check", "security" },
	{ "shield-lock", "security" }, { "smoke-detector", "nest-protect" },
	{ "motion-sensor", "run" }, { "cctv", "webcam" }, { "bed", "hotel" },
	{ "trash-can", "delete" }, { "tumble-dryer", "washing-machine" },
	{ "coffee-maker", "coffee" }, { "silverware-fork-knife", "silverware" },
	{ "robot", "android" }, { "dishwasher", "washing-machine" }, { "window-shutter", "blinds" },
	{ "curtains", "blinds" }, { "window-shutter-open", "window-open" },
	{ "blinds-open", "window-open" }, { "robot-vacuum", "broom" }, { "microwave", "stove" },
	{ "toaster-oven", "stove" }, { "grill", "stove" }, { "shower", "water" },
	{ "sprinkler", "water" }, { "water-alert", "water" }, { "pipe-leak", "water" },
	{ "dog", "paw" }, { "light-switch", "toggle-switch" }, { "string-lights", "lightbulb" },
	{ "door-sliding", "door" }, { "lock-smart", "lock" }, { "bell-alert", "bell-ring" },
	{ "shield", "security" }, { "walk", "run" }, { "account-group", "account-multiple" },
	{ "home-account", "account-multiple" }, { "account-multiple", "account" },
	{ "television-classic", "television" }, { "monitor", "television" },
	{ "flower-pollen", "flower" },

	/* Computers and networks. */
	{ "cpu", "chip" }, { "cpu-32-bit", "chip" }, { "cpu-64-bit", "chip" }, { "ram", "memory" },
	{ "disk", "harddisk" }, { "database", "harddisk" }, { "nas", "server" },
	{ "server-network", "server" }, { "cog", "settings" }, { "cogs", "settings" },
	{ "raspberry-pi", "raspberrypi" }, { "network", "lan" }, { "ip-network", "lan" },
	{ "ethernet", "lan" }, { "lan-connect", "lan" }, { "router", "router-wireless" },
	{ "router-network", "router-wireless" }, { "wifi-strength-4", "wifi" },
	{ "router-wireless", "wifi" }, { "access-point", "wifi" },
	{ "wifi-strength-off", "wifi-off" }, { "signal-cellular-3", "signal" },
	{ "lan-check", "lan-connect" }, { "cellphone-wireless", "cellphone" },
	{ "speedometer-medium", "speedometer" }, { "earth", "web" },
	{ "download-network", "download" }, { "cloud-download", "download" },
	{ "upload-network", "upload" }, { "cloud-upload", "upload" }, { "reload", "refresh" },
	{ "restart", "refresh" }, { "update", "refresh" }, { "sync", "refresh" },
	{ "autorenew", "refresh" },

	/* Media. */
	{ "music", "music-note" }, { "playlist-music", "music-note" },
	{ "volume-medium", "volume-high" }, { "speaker", "volume-high" },
	{ "volume-mute", "volume-off" }, { "volume-variant-off", "volume-off" },
	{ "skip-forward", "skip-next" }, { "skip-backward", "skip-previous" },
	{ "youtube", "youtube-play" },

	/* Time, travel, signs and arrows. */
	{ "alarm", "clock" }, { "timer", "clock" }, { "progress-clock", "clock" },
	{ "clock-time-four", "clock" }, { "clock-digital", "clock" },
	{ "calendar-today", "calendar" }, { "calendar-month", "calendar" },
	{ "calendar-blank", "calendar" }, { "calendar-clock", "calendar" }, { "mailbox", "email" },
	{ "bus-clock", "bus" }, { "bus-stop", "bus" }, { "tram", "train" }, { "subway", "train" },
	{ "bicycle", "bike" }, { "alert-octagon", "alert" }, { "alert-rhombus", "alert" },
	{ "alert-decagram", "alert" }, { "exclamation", "alert" }, { "check-all", "check" },
	{ "checkbox-marked", "check" }, { "cancel", "close" }, { "window-close", "close" },
	{ "chevron-up", "arrow-up" }, { "menu-up", "arrow-up" }, { "chevron-down", "arrow-down" },
	{ "menu-down", "arrow-down" }, { "chevron-left", "arrow-left" },
	{ "menu-left", "arrow-left" }, { "chevron-right", "arrow-right" },
	{ "menu-right", "arrow-right" }, { "trending-neutral", "arrow-right" },
	{ "trending-up", "arrow-top-right" }, { "trending-down", "arrow-bottom-right" },
	{ "record", "checkbox-blank-circle" },

	/* The current font gives these no glyph of their own. */
	{ "circle", "checkbox-blank-circle" },
	{ "circle-outline", "checkbox-blank-circle-outline" },
	{ "radiobox-blank", "checkbox-blank-circle-outline" }, { "cards-heart", "heart" },
	{ "cards-heart-outline", "heart-outline" }, { "login-variant", "exit-to-app" },
	{ "music-note-eighth", "music-note" }, { "navigation-variant", "near-me" },
	{ "numeric-0", "alpha-o" }, { "numeric-0-circle", "alpha-o-circle" },
	{ "numeric-0-circle-outline", "alpha-o-circle-outline" }, { "roman-numeral-1", "alpha-i" },
	{ "roman-numeral-5", "alpha-v" }, { "roman-numeral-10", "alpha-x" },
	{ "size-l", "alpha-l" }, { "terrain", "image-filter-hdr" },
};
/* clang-format on */

/* Endings that change how an icon is drawn, and not what it shows. */
static const char *const styles[] = { "-outline", "-variant", "-bold", "-thick",
				      "-thin",	  "-circle",  "-box" };

bool icon_name_simplify(struct icon_name *name)
{
	char *ending = strrchr(name->text, '-');

	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++) {
		if (strcmp(name->text, aliases[i].name) == 0) {
			snprintf(name->text, sizeof(name->text), "%s", aliases[i].stand_in);
			return true;
		}
	}
	for (size_t i = 0; ending && i < ARRAY_SIZE(styles); i++) {
		if (strcmp(ending, styles[i]) == 0) {
			*ending = '\0';
			return true;
		}
	}
	return false;
}

const char *icon_alias_at(size_t index)
{
	return index < ARRAY_SIZE(aliases) ? aliases[index].name : NULL;
}
