/* The library's own module. It tells `compiled.py` which source the library was built from. */

#include <Python.h>

static int add_digest(PyObject *module) {
    PyObject *digest = PyLong_FromUnsignedLong(SOURCE_DIGEST);
    int result = PyModule_AddObjectRef(module, "source_digest", digest);
    Py_XDECREF(digest);
    return result;
}

static PyModuleDef_Slot slots[] = {{Py_mod_exec, add_digest}, {0, NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_slots = slots};

PyMODINIT_FUNC PyInit__kernel(void) { return PyModuleDef_Init(&definition); }
