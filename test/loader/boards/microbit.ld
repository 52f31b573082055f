MEMORY {
    FLASH : ORIGIN = 0, LENGTH = 64K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text* .rodata*) } > FLASH
    .data : { *(.data*) } > RAM
    .bss : { bss_start = .; *(.bss* COMMON) bss_end = .; } > RAM
}
stack_top = ORIGIN(RAM) + LENGTH(RAM);
ASSERT(SIZEOF(.data) == 0, "nothing copies initialised data")
