#!/bin/sh
# Writes its first argument and the input's size. It waits while STORED_TEST_WAIT is set.
while [ -n "$STORED_TEST_WAIT" ]; do sleep 1; done
echo "$1 $(wc -c <"$2")" >report.txt
