"""The server, and the job queue that its visitors share."""
