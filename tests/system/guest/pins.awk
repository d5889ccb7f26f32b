# Turns the kernel's trace of GPIO events into the pin events that sim-replay reads.
# Variables: pins, as in the settings, and bases, the kernel's numbers for line 0 of the header
# and of the expander, if there is one.
BEGIN {
	split(bases, base, /[ \n]+/)
	for (i = split(pins, pairs, /[, \n]+/); i > 0; i--)
		if (split(pairs[i], pair, "=") == 2) {
			chip = sub(/^expander:/, "", pair[2]) ? 2 : 1
			name[base[chip] + pair[2]] = pair[1]
		}
}

/entries-in-buffer/ {
	split($3, count, "/")
	if (count[1] != count[2]) {
		print "the trace lost events: " $3 >"/dev/stderr"
		exit 1
	}
}

/ gpio_value: .* set / { print 0, name[$(NF - 2)] "=" $NF }
/ gpio_direction: .* in / { print 0, name[$(NF - 2)] "=z" }
