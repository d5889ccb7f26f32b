/* The wires between a host and a module, by the names printed on the module. */
#pragma once

#include <stdint.h>

enum signal {
	SIGNAL_D0,
	SIGNAL_D4 = 4,
	SIGNAL_D7 = 7,
	/* ST7920, parallel */
	SIGNAL_RS,
	SIGNAL_RW,
	SIGNAL_E,
	/* ST7920, serial */
	SIGNAL_SID,
	SIGNAL_SCLK,
	SIGNAL_CS,
	/* T6963C */
	SIGNAL_CD,
	SIGNAL_WR,
	SIGNAL_RD,
	SIGNAL_CE,
	SIGNAL_FS,
	SIGNAL_RV,
	/* Either */
	SIGNAL_RESET,
	SIGNAL_BACKLIGHT, /* High is lit. */
	SIGNAL_DIR,	  /* A level shifter's direction: high is from the host to the module. */
	SIGNAL_COUNT,
};

/* A set of signals, or their levels at the module, is a uint32_t of these bits. */
#define SIGNAL_BIT(signal) (UINT32_C(1) << (signal))
#define PIN(name) SIGNAL_BIT(SIGNAL_##name)
#define SIGNALS_DATA UINT32_C(0xff)
#define SIGNALS_HIGH_NIBBLE UINT32_C(0xf0)

enum bus_kind { BUS_PARALLEL8, BUS_PARALLEL4, BUS_SERIAL, BUS_SPI };

/* The ST7920's ROM of 16x16 characters. */
enum wide_rom { WIDE_ROM_NONE, WIDE_ROM_GB2312, WIDE_ROM_BIG5 };
