//! Typed arrays as Rust slices, for the length of one call.
//!
//! A view is the bytes of any typed array, read as `T`. It is sound while three things hold:
//!
//! - No JavaScript runs while it lives, since that could detach or shrink the buffer. So after a
//!   view an export takes no object, array or callback, whose conversion could run a getter.
//! - A `ViewMut` overlaps no other view. That is checked here.
//! - No other thread writes to it. The facade copies shared input; the one shared buffer it passes
//!   is a snapshot, which is only read, and only with checked offsets.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Range};
use std::ptr::{self, NonNull};

use bytemuck::Pod;
use napi::bindgen_prelude::{FromNapiValue, TypeName};
use napi::sys::{self, TypedarrayType};
use napi::{Error, Result, Status, ValueType, check_status};

pub type View<'call, T> = Borrowed<'call, T, false>;
pub type ViewMut<'call, T> = Borrowed<'call, T, true>;

pub struct Borrowed<'call, T, const MUTABLE: bool> {
    items: NonNull<[T]>,
    loan: Loan,
    call: PhantomData<&'call ()>,
}

#[derive(Clone, PartialEq)]
struct Loan {
    addresses: Range<usize>,
    mutable: bool,
}

thread_local! {
    static LOANS: RefCell<Vec<Loan>> = const { RefCell::new(Vec::new()) };
}

impl Loan {
    fn conflicts_with(&self, other: &Self) -> bool {
        (self.mutable || other.mutable)
            && self.addresses.start.max(other.addresses.start)
                < self.addresses.end.min(other.addresses.end)
    }
}

fn element_bytes(array_type: sys::napi_typedarray_type) -> Option<usize> {
    use TypedarrayType as Type;
    match array_type {
        Type::int8_array | Type::uint8_array | Type::uint8_clamped_array => Some(1),
        Type::int16_array | Type::uint16_array => Some(2),
        Type::int32_array | Type::uint32_array | Type::float32_array => Some(4),
        Type::float64_array | Type::bigint64_array | Type::biguint64_array => Some(8),
        _ => None,
    }
}

impl<T: Pod, const MUTABLE: bool> FromNapiValue for Borrowed<'_, T, MUTABLE> {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        let refuse = |reason| Error::new(Status::InvalidArg, reason);
        let (mut array_type, mut length, mut data) = (0, 0, ptr::null_mut());
        // SAFETY: `env` and `value` come from the engine, and the unwanted outputs may be null.
        let status = unsafe {
            sys::napi_get_typedarray_info(
                env,
                value,
                &mut array_type,
                &mut length,
                &mut data,
                ptr::null_mut(),
                ptr::null_mut(),
            )
        };
        check_status!(status, "expected a typed array")?;
        let bytes =
            length * element_bytes(array_type).ok_or_else(|| refuse("unknown typed array"))?;
        // A detached or empty buffer may have no address.
        let start = NonNull::new(data.cast::<T>()).filter(|_| bytes > 0);
        let len = if start.is_some() { bytes / size_of::<T>() } else { 0 };
        let start = start.unwrap_or(NonNull::dangling());
        if !start.is_aligned() {
            return Err(refuse("the typed array is not aligned"));
        }

        let address = start.as_ptr() as usize;
        let loan = Loan { addresses: address..address + len * size_of::<T>(), mutable: MUTABLE };
        LOANS.with_borrow_mut(|loans| {
            if loans.iter().any(|other| loan.conflicts_with(other)) {
                return Err(refuse("an output overlaps another argument"));
            }
            loans.push(loan.clone());
            Ok(())
        })?;
        Ok(Self { items: NonNull::slice_from_raw_parts(start, len), loan, call: PhantomData })
    }
}

impl<T, const MUTABLE: bool> Borrowed<'_, T, MUTABLE> {
    pub fn as_raw(&self) -> NonNull<[T]> {
        self.items
    }
}

impl<T, const MUTABLE: bool> TypeName for Borrowed<'_, T, MUTABLE> {
    fn type_name() -> &'static str {
        "TypedArray"
    }

    fn value_type() -> ValueType {
        ValueType::Object
    }
}

impl<T, const MUTABLE: bool> Drop for Borrowed<'_, T, MUTABLE> {
    fn drop(&mut self) {
        LOANS.with_borrow_mut(|loans| {
            if let Some(index) = loans.iter().rposition(|loan| *loan == self.loan) {
                loans.swap_remove(index);
            }
        });
    }
}

impl<T, const MUTABLE: bool> Deref for Borrowed<'_, T, MUTABLE> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the memory is aligned, kept alive by the call's arguments and written by nothing
        // else (see the top of the file). `T` is `Pod`, so any bytes are valid.
        unsafe { self.items.as_ref() }
    }
}

impl<T> DerefMut for ViewMut<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the loan shows that no other view overlaps this one.
        unsafe { self.items.as_mut() }
    }
}
