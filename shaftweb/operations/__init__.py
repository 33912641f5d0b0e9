"""Running a site: serving, jobs, backups, limits and logs."""
