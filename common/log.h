/* One line on standard error for each message, with its level where the journal is listening. */
#pragma once

#include <syslog.h>

/* level is a syslog priority. Control characters in the message are escaped. Any thread may log. */
void log_message(int level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define log_error(...) log_message(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_message(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_message(LOG_INFO, __VA_ARGS__)

/* Keeps one repeating complaint from flooding the log. Starts as all zeroes. */
struct log_gate {
	long long next_s;
	unsigned long long suppressed;
};

/* Logs at most once a minute through the gate, saying how many were left out. */
void log_gated(struct log_gate *gate, int level, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
