// A libEGL.so.1 for tests. It lists made-up GPUs, and has the real library's software device draw for them.
//   STAND_IN_GPUS   a letter or digit for each: its CUDA ordinal, '-' for none, or 'x' if it cannot start
//   STAND_IN_LOG    gets "process GPU" as each context is made current; software is -1
//   STAND_IN_WIDTH  a multisampled target of this width runs the context out of memory, for good
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void* realFunction(const char* name) {
  void* library = dlopen(REAL_EGL, RTLD_LAZY);
  void* found = dlsym(library, name);
  return found != NULL ? found : ((void* (*)(const char*))dlsym(library, "eglGetProcAddress"))(name);
}
#define REAL(name) ((__typeof__(&(name)))realFunction(#name))

static int current = -1;
static int isSpoilt = 0;

static const char* setting(const char* name) {
  return getenv(name) != NULL ? getenv(name) : "";
}

/// A made-up device is a pointer to its letter. This gives -1 for any other.
static int numberOf(EGLDeviceEXT device) {
  const char* gpus = setting("STAND_IN_GPUS");
  for (int i = 0; gpus[i] != '\0'; ++i) {
    if (device == gpus + i) return i;
  }
  return -1;
}

static EGLDeviceEXT softwareDevice(void) {
  EGLDeviceEXT devices[64];
  EGLint count = 0;
  REAL(eglQueryDevicesEXT)(64, devices, &count);
  return devices[count - 1];
}

static EGLBoolean queryDevices(EGLint room, EGLDeviceEXT* devices, EGLint* count) {
  *count = 0;
  for (const char* gpu = setting("STAND_IN_GPUS"); *gpu != '\0' && *count + 1 < room; ++gpu)
    devices[(*count)++] = (EGLDeviceEXT)gpu;
  devices[(*count)++] = softwareDevice();
  return EGL_TRUE;
}

static int hasOrdinal(EGLDeviceEXT device) {
  return numberOf(device) >= 0 && strchr("x-", *(const char*)device) == NULL;
}

static const char* queryDeviceString(EGLDeviceEXT device, EGLint name) {
  if (numberOf(device) < 0) return REAL(eglQueryDeviceStringEXT)(device, name);
  return hasOrdinal(device) ? "EGL_NV_device_cuda EGL_EXT_device_persistent_id" : "EGL_EXT_device_drm";
}

static EGLBoolean queryDeviceAttribute(EGLDeviceEXT device, EGLint name, EGLAttrib* value) {
  if (name != EGL_CUDA_DEVICE_NV || !hasOrdinal(device)) return EGL_FALSE;
  *value = *(const char*)device - '0';
  return EGL_TRUE;
}

/// Each byte of GPU n's UUID is 0xA0 + n.
static EGLBoolean queryDeviceBinary(EGLDeviceEXT device, EGLint name, EGLint room, void* value,
                                    EGLint* size) {
  if (name != EGL_DEVICE_UUID_EXT) return EGL_FALSE;
  memset(value, 0xA0 + numberOf(device), (size_t)room);
  *size = room;
  return EGL_TRUE;
}

static EGLDisplay getPlatformDisplay(EGLenum platform, void* device, const EGLint* attributes) {
  current = numberOf(device);
  if (current >= 0 && *(const char*)device == 'x') return EGL_NO_DISPLAY;
  return REAL(eglGetPlatformDisplayEXT)(platform, current >= 0 ? softwareDevice() : device, attributes);
}

EGLBoolean eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx) {
  FILE* log = ctx != NULL ? fopen(setting("STAND_IN_LOG"), "a") : NULL;
  if (log != NULL) {
    fprintf(log, "%d %d\n", getpid(), current);
    fclose(log);
  }
  isSpoilt = 0;
  return REAL(eglMakeCurrent)(dpy, draw, read, ctx);
}

static void storeSamples(unsigned target, int samples, unsigned format, int width, int height) {
  if (width == atoi(setting("STAND_IN_WIDTH"))) isSpoilt = 1;
  if (!isSpoilt)
    ((__typeof__(&storeSamples))realFunction("glRenderbufferStorageMultisample"))(target, samples, format,
                                                                                  width, height);
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char* procname) {
  const struct {
    const char* name;
    void* function;
  } own[] = {{"eglQueryDevicesEXT", queryDevices},
             {"eglQueryDeviceStringEXT", queryDeviceString},
             {"eglQueryDeviceAttribEXT", queryDeviceAttribute},
             {"eglQueryDeviceBinaryEXT", queryDeviceBinary},
             {"eglGetPlatformDisplayEXT", getPlatformDisplay},
             {"glRenderbufferStorageMultisample", storeSamples}};
  for (size_t i = 0; i < sizeof own / sizeof own[0]; ++i) {
    if (strcmp(procname, own[i].name) == 0) return own[i].function;
  }
  return REAL(eglGetProcAddress)(procname);
}

// The rest is the real library's. None takes more than six arguments, each a whole number or a pointer.
#define FORWARD(name)                                                                         \
  void* name##Forwarded(void* a, void* b, void* c, void* d, void* e, void* f) __asm__(#name); \
  void* name##Forwarded(void* a, void* b, void* c, void* d, void* e, void* f) {               \
    return ((__typeof__(&name##Forwarded))realFunction(#name))(a, b, c, d, e, f);             \
  }
FORWARD(eglBindAPI)
FORWARD(eglChooseConfig)
FORWARD(eglCreateContext)
FORWARD(eglDestroyContext)
FORWARD(eglGetCurrentContext)
FORWARD(eglGetCurrentDisplay)
FORWARD(eglGetError)
FORWARD(eglInitialize)
FORWARD(eglQueryAPI)
FORWARD(eglQueryContext)
FORWARD(eglQueryString)
FORWARD(eglTerminate)
