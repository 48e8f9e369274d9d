"""Draws charts in a process of its own: a Vega-Lite specification on each input line, an SVG on each output line."""

import json
import signal
import sys

import vl_convert

if __name__ == "__main__":
    # Ctrl+C is for the parent; this process ends when its input does.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for line in sys.stdin:
        print(json.dumps(vl_convert.vegalite_to_svg(line, allowed_base_urls=[])), flush=True)
