"""Searches on several processes. A call with one worker imports none of this."""
