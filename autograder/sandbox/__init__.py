"""Runs a submission in a confined child process and calls it through a proxy.

Judge's side: launch, portable, session, meter, readable. Child's side: zygote, confine, syscalls,
child, loader, capture. Both: wire, messages, peer, policy.
"""
