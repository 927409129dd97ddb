#!/bin/sh
name=$1
shift
case $name in
half) echo 0.5 ;;
pair) sort ;;
late) echo 1; printf 'No.\n[line 2] in script\n' >&2; exit 70 ;;
early) printf '%s\n' "[line 1] Error at 'x': Bad." '[line 3] Error: Open.' '[line 4] Error: C.' >&2; exit 65 ;;
*) exec "$@" ;;
esac
