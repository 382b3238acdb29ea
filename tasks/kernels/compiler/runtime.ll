; What every kernel's entry calls: reading Python's arguments, and holding the arrays that it makes.
; $HEAD is the size of a Python object's header, whose last word is the object's class.

%Array = type { [$HEAD x i8], ptr, i32, ptr, ptr, ptr, ptr, i32 } ; data, axes, shape, strides, base, dtype, flags
%Dtype = type { [$HEAD x i8], ptr, i8, i8, i8 }                   ; the last is the byte order
%Step = type { i64, i64, ptr, i64, i64, ptr, i64, i64 }           ; a row of the plan in arguments.py
%Block = type { i64, ptr, ptr, ptr, i64 }  ; numba's MemInfo: count, (next, owner,) data, size
%Call = type { ptr, ptr }                  ; the latest block, and the thread's state

@jogak_current_call = external global i8   ; the key of a thread-local pointer to its %Call
@jogak_numpy_api = external global [300 x ptr]

declare ptr @malloc(i64)
declare void @free(ptr)
declare void @Py_IncRef(ptr)
declare void @Py_DecRef(ptr)
declare ptr @PyErr_Occurred()
declare i64 @PyTuple_Size(ptr)
declare ptr @PyTuple_GetItem(ptr, i64)
declare i64 @PyLong_AsLongLong(ptr)
declare double @PyFloat_AsDouble(ptr)
declare i32 @PyObject_IsTrue(ptr)
declare ptr @PyBytes_AsString(ptr)
declare ptr @PyCapsule_New(ptr, ptr, ptr)
declare ptr @PyCapsule_GetPointer(ptr, ptr)
declare ptr @PyEval_SaveThread()
declare void @PyEval_RestoreThread(ptr)
declare ptr @PyThread_tss_get(ptr)
declare i32 @PyThread_tss_set(ptr, ptr)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

define internal ptr @class_of(ptr %object) {
  %end = getelementptr i8, ptr %object, i64 $HEAD
  %at = getelementptr ptr, ptr %end, i64 -1
  %class = load ptr, ptr %at
  ret ptr %class
}

; Fills the slots and gives 1 if the arguments are as the plan expects, and otherwise gives 0.
define i32 @jogak_read(ptr %plan, ptr %arguments, ptr %slots) {
start:
  %words = call ptr @PyBytes_AsString(ptr %plan)
  %rows = load i64, ptr %words
  %steps = getelementptr i64, ptr %words, i64 1
  %objects = alloca ptr, i64 %rows
  br label %visit
visit:
  %row = phi i64 [ 0, %start ], [ %following, %fetch ]
  %object = phi ptr [ %arguments, %start ], [ %item, %fetch ]
  %slot = phi ptr [ %slots, %start ], [ %free_slot, %fetch ]
  %kept = getelementptr ptr, ptr %objects, i64 %row
  store ptr %object, ptr %kept
  %step_at = getelementptr %Step, ptr %steps, i64 %row
  %step = load %Step, ptr %step_at
  %wanted_class = extractvalue %Step %step, 2
  %case = extractvalue %Step %step, 3
  %count = extractvalue %Step %step, 4
  %class = call ptr @class_of(ptr %object)
  %same_class = icmp eq ptr %class, %wanted_class
  br i1 %same_class, label %choose, label %unlike
choose:
  switch i64 %case, label %tuple [ i64 1, label %array  i64 2, label %integer
                                   i64 3, label %float  i64 4, label %flag ]
tuple:
  %length = call i64 @PyTuple_Size(ptr %object)
  %same_length = icmp eq i64 %length, %count
  br i1 %same_length, label %next, label %unlike
array:
  %fields = load %Array, ptr %object
  %axes32 = extractvalue %Array %fields, 2
  %axes = zext i32 %axes32 to i64
  %same_axes = icmp eq i64 %axes, %count
  %dtype = extractvalue %Array %fields, 6
  %item_class = call ptr @class_of(ptr %dtype)
  %wanted_item = extractvalue %Step %step, 5
  %same_item = icmp eq ptr %item_class, %wanted_item
  %order_at = getelementptr %Dtype, ptr %dtype, i64 0, i32 4
  %order = load i8, ptr %order_at
  %native = icmp ne i8 %order, $SWAPPED
  %flags32 = extractvalue %Array %fields, 7
  %flags = zext i32 %flags32 to i64
  %mask = extractvalue %Step %step, 6
  %masked = and i64 %flags, %mask
  %wanted_flags = extractvalue %Step %step, 7
  %same_flags = icmp eq i64 %masked, %wanted_flags
  %same_layout = and i1 %same_axes, %same_flags
  %same_dtype = and i1 %same_item, %native
  %same_array = and i1 %same_layout, %same_dtype
  br i1 %same_array, label %copy, label %unlike
copy:
  %data = extractvalue %Array %fields, 1
  %shape = extractvalue %Array %fields, 3
  %strides = extractvalue %Array %fields, 4
  %bytes = mul i64 %axes, 8
  %shape_slot = getelementptr i64, ptr %slot, i64 1
  %strides_slot = getelementptr i64, ptr %shape_slot, i64 %axes
  %after_array = getelementptr i64, ptr %strides_slot, i64 %axes
  store ptr %data, ptr %slot
  call void @llvm.memcpy.p0.p0.i64(ptr %shape_slot, ptr %shape, i64 %bytes, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %strides_slot, ptr %strides, i64 %bytes, i1 false)
  br label %next
integer:
  %whole = call i64 @PyLong_AsLongLong(ptr %object)
  store i64 %whole, ptr %slot
  br label %number
float:
  %real = call double @PyFloat_AsDouble(ptr %object)
  store double %real, ptr %slot
  br label %number
flag:
  %truth32 = call i32 @PyObject_IsTrue(ptr %object)
  %truth = zext i32 %truth32 to i64
  store i64 %truth, ptr %slot
  br label %number
number:
  %after_number = getelementptr i64, ptr %slot, i64 1
  br label %next
next:
  %free_slot = phi ptr [ %slot, %tuple ], [ %after_array, %copy ], [ %after_number, %number ]
  %following = add i64 %row, 1
  %more = icmp slt i64 %following, %rows
  br i1 %more, label %fetch, label %done
fetch:
  %next_at = getelementptr %Step, ptr %steps, i64 %following
  %next_step = load %Step, ptr %next_at
  %parent_row = extractvalue %Step %next_step, 0
  %place = extractvalue %Step %next_step, 1
  %parent_at = getelementptr ptr, ptr %objects, i64 %parent_row
  %parent = load ptr, ptr %parent_at
  %item = call ptr @PyTuple_GetItem(ptr %parent, i64 %place)
  br label %visit
done:
  %error = call ptr @PyErr_Occurred()  ; an integer too large, which ctypes goes on to raise
  %sound = icmp eq ptr %error, null
  %answer = zext i1 %sound to i32
  ret i32 %answer
unlike:
  ret i32 0
}

define void @jogak_release(ptr %call) {
  call i32 @PyThread_tss_set(ptr @jogak_current_call, ptr %call)
  %thread = call ptr @PyEval_SaveThread()
  %state = insertvalue %Call zeroinitializer, ptr %thread, 1
  store %Call %state, ptr %call
  ret void
}

define void @jogak_resume(ptr %call) {
  %state = load %Call, ptr %call
  %thread = extractvalue %Call %state, 1
  call void @PyEval_RestoreThread(ptr %thread)
  ret void
}

; A block with room for so many bytes, aligned to a cache line. Null if there is no such room.
define ptr @jogak_allocate(i64 %size) {
start:
  %whole = add i64 %size, 128
  %possible = icmp sge i64 %size, 0
  %asked = select i1 %possible, i64 %whole, i64 -1
  %block = call ptr @malloc(i64 %asked)
  %failed = icmp eq ptr %block, null
  br i1 %failed, label %done, label %link
link:
  %call = call ptr @PyThread_tss_get(ptr @jogak_current_call)
  %latest = load ptr, ptr %call
  store ptr %block, ptr %call
  %address = ptrtoint ptr %block to i64
  %past_line = and i64 %address, 63
  %offset = sub i64 128, %past_line
  %data = getelementptr i8, ptr %block, i64 %offset
  %linked = insertvalue %Block { i64 1, ptr null, ptr null, ptr null, i64 0 }, ptr %latest, 1
  %placed = insertvalue %Block %linked, ptr %data, 3
  %sized = insertvalue %Block %placed, i64 %size, 4
  store %Block %sized, ptr %block
  br label %done
done:
  ret ptr %block
}

define internal void @free_block(ptr %owner) {
  %block = call ptr @PyCapsule_GetPointer(ptr %owner, ptr null)
  call void @free(ptr %block)
  ret void
}

; A NumPy array that keeps its block alive, or the arguments if it has no block.
define ptr @jogak_array(ptr %block, ptr %arguments, ptr %dtype, i32 %axes, ptr %shape,
                        ptr %strides, ptr %data, i32 %flags) {
start:
  %borrowed = icmp eq ptr %block, null
  br i1 %borrowed, label %wrap, label %find
find:
  %owner_at = getelementptr %Block, ptr %block, i64 0, i32 2
  %known = load ptr, ptr %owner_at
  %unowned = icmp eq ptr %known, null
  br i1 %unowned, label %adopt, label %wrap
adopt:
  %capsule = call ptr @PyCapsule_New(ptr %block, ptr null, ptr @free_block)
  store ptr %capsule, ptr %owner_at
  %no_capsule = icmp eq ptr %capsule, null
  br i1 %no_capsule, label %failed, label %wrap
wrap:
  %owner = phi ptr [ %arguments, %start ], [ %known, %find ], [ %capsule, %adopt ]
  %ndarray = load ptr, ptr getelementptr (ptr, ptr @jogak_numpy_api, i64 2)
  %new_from_descr = load ptr, ptr getelementptr (ptr, ptr @jogak_numpy_api, i64 94)
  %set_base_object = load ptr, ptr getelementptr (ptr, ptr @jogak_numpy_api, i64 282)
  call void @Py_IncRef(ptr %dtype)
  %array = call ptr %new_from_descr(ptr %ndarray, ptr %dtype, i32 %axes, ptr %shape, ptr %strides,
                                    ptr %data, i32 %flags, ptr null)
  %no_array = icmp eq ptr %array, null
  br i1 %no_array, label %failed, label %own
own:
  call void @Py_IncRef(ptr %owner)
  call i32 %set_base_object(ptr %array, ptr %owner)
  ret ptr %array
failed:
  ret ptr null
}

; Frees the call's blocks, but for those that its results hold.
define void @jogak_finish(ptr %call) {
start:
  %latest = load ptr, ptr %call
  br label %check
check:
  %block = phi ptr [ %latest, %start ], [ %earlier, %unused ], [ %earlier, %held ]
  %ended = icmp eq ptr %block, null
  br i1 %ended, label %done, label %look
look:
  %fields = load %Block, ptr %block
  %earlier = extractvalue %Block %fields, 1
  %owner = extractvalue %Block %fields, 2
  %unowned = icmp eq ptr %owner, null
  br i1 %unowned, label %unused, label %held
unused:
  call void @free(ptr %block)
  br label %check
held:
  call void @Py_DecRef(ptr %owner)
  br label %check
done:
  ret void
}
