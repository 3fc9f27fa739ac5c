SECTIONS { .defmt 0 (INFO) : { . = 1; *(.defmt.*) } } INSERT AFTER .comment;
