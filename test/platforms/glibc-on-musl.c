// Neither Debian nor conda-forge has a Node that was built for musl. These are the symbols that theirs want of glibc
// and that musl lacks. With them, musl alone loads and runs Node, and the addon in it. No addon for musl uses any.
#include <stdarg.h>
#include <stddef.h>

// Declared here, since the headers at hand are glibc's. Each argument fits an integer register.
typedef size_t Word;
#define FORWARD(name, target, ...)                    \
  Word target();                                      \
  Word name(Word a, Word b, Word c, Word d, Word e) { \
    return target(__VA_ARGS__);                       \
  }

// The same functions under other names, or with a buffer's size to check.
FORWARD(fcntl64, fcntl, a, b, c)
FORWARD(__fread_chk, fread, a, c, d, e)
FORWARD(__getauxval, getauxval, a)
FORWARD(__isoc23_strtol, strtol, a, b, c)
FORWARD(__isoc23_strtoll, strtoll, a, b, c)
FORWARD(__isoc23_strtoul, strtoul, a, b, c)
FORWARD(__isoc23_strtoull, strtoull, a, b, c)
FORWARD(__memcpy_chk, memcpy, a, b, c)
FORWARD(__memmove_chk, memmove, a, b, c)
FORWARD(__memset_chk, memset, a, b, c)
FORWARD(__open_2, open, a, b)
FORWARD(__open64_2, open, a, b)
FORWARD(__poll_chk, poll, a, b, c)
FORWARD(__pread_chk, pread, a, b, c, d)
FORWARD(__pthread_key_create, pthread_key_create, a, b)
FORWARD(__read_chk, read, a, b, c)
FORWARD(__realpath_chk, realpath, a, b)
FORWARD(__register_atfork, pthread_atfork, a, b, c)
FORWARD(__strcat_chk, strcat, a, b)
FORWARD(__strcpy_chk, strcpy, a, b)
FORWARD(__strdup, strdup, a)
FORWARD(__sysconf, sysconf, a)
FORWARD(arc4random_buf, getrandom, a, b, 0)

int vfprintf(Word file, Word format, va_list rest);
int vsnprintf(Word text, Word size, Word format, va_list rest);
int vfscanf(Word file, Word format, va_list rest);
int vsscanf(Word text, Word format, va_list rest);

#define WITH_REST(call)   \
  va_list rest;           \
  va_start(rest, format); \
  int count = call;       \
  va_end(rest);           \
  return count;

int __fprintf_chk(Word file, int level, Word format, ...) { WITH_REST(vfprintf(file, format, rest)) }
int __isoc23_fscanf(Word file, Word format, ...) { WITH_REST(vfscanf(file, format, rest)) }
int __isoc23_sscanf(Word text, Word format, ...) { WITH_REST(vsscanf(text, format, rest)) }
int __snprintf_chk(Word text, Word size, int level, Word room, Word format, ...) {
  WITH_REST(vsnprintf(text, size, format, rest))
}
int __vfprintf_chk(Word file, int level, Word format, va_list rest) { return vfprintf(file, format, rest); }
int __vsnprintf_chk(Word text, Word size, int level, Word room, Word format, va_list rest) {
  return vsnprintf(text, size, format, rest);
}

char __libc_single_threaded = 0;
void* __libc_stack_end;
char __cpu_model[16];

int __cpu_indicator_init(void) { return 0; }
Word __fdelt_chk(Word descriptor) { return descriptor / 64; }
int backtrace(void) { return 0; }
const char* gnu_get_libc_version(void) { return "2.28"; }
// Failure. Node throws no C++ exceptions, and the addon has an unwinder of its own.
int _dl_find_object(void) { return -1; }
int getcontext(void) { return -1; }
// `__cxa_thread_atexit_impl`, renamed in a copy of the C++ library so that the addon does not find it, as on Alpine.
int __cxa_thread_atexit_node(void) { return 0; }

void abort(void);
#define NEVER_CALLED(name) \
  void name(void) { abort(); }

NEVER_CALLED(__printf_chk)
NEVER_CALLED(__strftime_l)
NEVER_CALLED(__syslog_chk)
NEVER_CALLED(arc4random)
NEVER_CALLED(backtrace_symbols)
NEVER_CALLED(makecontext)
NEVER_CALLED(setcontext)
