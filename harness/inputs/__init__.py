"""Jobs and their files, read into frozen, validated models."""
