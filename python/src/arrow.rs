//! Data frames through Arrow's C stream interface.

use std::ffi::CStr;

use kohorta::polars::prelude::{Column, CompatLevel, DataFrame, DataType, PolarsError, PolarsResult, Series};
use polars_arrow::array::{Array, StructArray};
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_arrow::ffi::{ArrowArrayStream, ArrowArrayStreamReader, export_iterator};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

const CAPSULE_NAME: &CStr = c"arrow_array_stream";

/// In the types that every reader knows.
pub fn export<'py>(py: Python<'py>, frame: &DataFrame) -> PyResult<Bound<'py, PyCapsule>> {
    let mut frame = frame.clone();
    frame.align_chunks();
    let level = CompatLevel::oldest();
    let kind = ArrowDataType::Struct(frame.columns().iter().map(|it| it.field().to_arrow(level)).collect());
    let batches = frame.iter_chunks(level, false);
    let batches: Vec<_> = batches
        .map(|batch| Ok(StructArray::new(kind.clone(), batch.len(), batch.into_arrays(), None).boxed()))
        .collect();
    let stream = export_iterator(Box::new(batches.into_iter()), Field::new("".into(), kind, false));
    PyCapsule::new_with_value(py, stream, CAPSULE_NAME)
}

pub fn import(capsule: &Bound<PyCapsule>) -> PyResult<DataFrame> {
    let pointer = capsule.pointer_checked(Some(CAPSULE_NAME))?.cast::<ArrowArrayStream>();
    // SAFETY: a capsule of this name holds a stream. Its reader takes it, and leaves one that is released.
    let stream = unsafe { pointer.replace(ArrowArrayStream::empty()) };
    read(stream).map_err(|cause| PyValueError::new_err(format!("cannot read the table: {cause}")))
}

fn read(stream: ArrowArrayStream) -> PolarsResult<DataFrame> {
    let no_table = || PolarsError::ComputeError("it is one column, and no table".into());
    // SAFETY: here and in `next`, the producer answers for a stream that keeps to the interface.
    let mut reader = unsafe { ArrowArrayStreamReader::try_new(Box::new(stream)) }?;
    let ArrowDataType::Struct(fields) = reader.field().dtype().clone() else { return Err(no_table()) };
    let mut frame: Option<DataFrame> = None;
    while let Some(batch) = unsafe { reader.next() } {
        let batch = batch?;
        let arrays = batch.as_any().downcast_ref::<StructArray>().ok_or_else(no_table)?.values();
        let columns = fields.iter().zip(arrays).map(|(field, array)| column(field, array.as_ref()));
        let rows = DataFrame::new(batch.len(), columns.collect::<PolarsResult<_>>()?)?;
        match &mut frame {
            Some(frame) => drop(frame.vstack_mut_owned(rows)?),
            None => frame = Some(rows),
        }
    }
    let empty = |field: &Field| Column::new(field.name.clone(), Vec::<&str>::new());
    frame.map_or_else(|| DataFrame::new(0, fields.iter().map(empty).collect()), Ok)
}

/// What cannot be read does no harm in a column that is not used. In any other, the error quotes its cells.
fn column(field: &Field, array: &dyn Array) -> PolarsResult<Column> {
    if !is_plain(array.dtype()) {
        return Ok(Column::new(field.name.clone(), vec!["(neither text, a number nor a date)"; array.len()]));
    }
    let cells = Series::from_arrow(field.name.clone(), array.to_boxed())?;
    if !cells.dtype().is_float() {
        return Ok(cells.into());
    }
    // What came from pandas has NaN for a blank.
    let numbers = cells.cast(&DataType::Float64)?;
    let numbers: Vec<Option<f64>> = numbers.f64()?.iter().map(|cell| cell.filter(|it| !it.is_nan())).collect();
    Ok(Column::new(field.name.clone(), numbers))
}

fn is_plain(kind: &ArrowDataType) -> bool {
    use ArrowDataType::{
        Boolean, Date32, Date64, Decimal, Dictionary, Float32, Float64, Int8, Int16, Int32, Int64, LargeUtf8, Null,
        Timestamp, UInt8, UInt16, UInt32, UInt64, Utf8, Utf8View,
    };
    match kind {
        Dictionary(_, values, _) => is_plain(values),
        Int8 | Int16 | Int32 | Int64 | UInt8 | UInt16 | UInt32 | UInt64 | Float32 | Float64 | Decimal(..=38, _) => true,
        Utf8 | LargeUtf8 | Utf8View | Boolean | Null | Date32 | Date64 | Timestamp(..) => true,
        _ => false,
    }
}
