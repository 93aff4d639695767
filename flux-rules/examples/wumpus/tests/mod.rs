mod files;
mod hunts;
mod oracle;
