//! How a variable record is encoded: each run's fixed fields are built, checked as `view` would, and then appended.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::fill::{self, Rehearse};
use super::names::{here_local, run_local};
use super::part::{self, Part};
use super::runs::{run_count, run_starts, run_type, variable_field};
use super::scope::Scope;
use super::{checks, checksum, owned};
use crate::model::{Coding, Extent, Node};

/// The code of one `emit`.
struct Steps<'a> {
    scope: Scope<'a>,
    /// A call that encodes the record again, to `__out`.
    again: &'a TokenStream,
    now: TokenStream,
    /// The checks that must wait until the whole record is there.
    later: TokenStream,
    /// The parts that `encode_filled` may have measured.
    measured: &'a [usize],
    /// Whether this only finds where a field starts, before all the values are known.
    is_tentative: bool,
}

impl Rehearse for Steps<'_> {
    fn data(&self, part: Part<'_>) -> TokenStream {
        let (position, walks, write) = (part.position(), self.scope.item.walks(part.index), self.write(part));
        let given = if part.field.is_tagged() { part.given() } else { quote!(__p::Given::Nothing) };
        quote!(let (__bound, __inner) = (__p::Bound::Own, __cx.given::<#position>(#given).walked(#walks)); #write)
    }

    fn before(&self, field: usize) -> TokenStream {
        let mut steps = Steps { now: TokenStream::new(), later: TokenStream::new(), is_tentative: true, ..*self };
        let last = self.scope.item.fields[field].run;
        for run in 0..last {
            steps.run(run);
            steps.variable_field(run);
        }
        steps.run(last);
        steps.now
    }
}

pub fn body(scope: Scope<'_>, again: &TokenStream) -> TokenStream {
    let (item, mut scratch) = (scope.item, TokenStream::new());
    let blank = || Steps { scope, again, now: quote!(), later: quote!(), measured: &[], is_tentative: false };
    let fill::Prelude { locals: kept, code: prelude, measured } = fill::prelude(scope, &blank());
    let mut steps = Steps { measured: &measured, ..blank() };
    for run in 0..run_count(item) {
        let (local, ty) = (run_local(run), run_type(item, run));
        scratch.extend(quote!(let #local = &mut __p::zeroed::<#ty>();));
        steps.run(run);
        steps.variable_field(run);
    }
    let (cover, sums) = (
        checksum::cover(scope, &quote!(__out.here(&__record).position)),
        checksum::fill(scope, &quote!(__out.written(&__record))),
    );
    let [prelude, sums] =
        [prelude, quote!(#cover #sums)].map(|code| (!code.is_empty()).then(|| quote!(if __F::FILLS { #code })));
    let (store, locals, Steps { now, later, .. }) = (owned::store(item), (0..run_count(item)).map(run_local), steps);
    quote! {
        #scratch #store #kept #prelude
        #(let #locals = &*#locals;)*
        let mut __record = __out.start_record();
        #now #later #sums
        __out.end_record::<Self>(&__record)
    }
}

impl Steps<'_> {
    fn run(&mut self, run: usize) {
        let (Scope { item, order, .. }, local) = (self.scope, run_local(run));
        self.now.extend((!self.is_tentative).then(|| checks::of_run(self.scope, run, &|_, check| check)));
        match run_starts(item).get(run).filter(|_| run > 0) {
            Some(&first) => {
                let (position, field) = (item.position(first, order), &item.fields[first]);
                if let Some(node) = field.align_to().filter(|_| !field.is_variable()) {
                    let (here, multiple) = (here_local(first), self.scope.of_field(first).length(node));
                    self.now.extend(
                        quote!(let #here = __out.here(&__record); __out.align_to::<#position>(&__record, #multiple)?;),
                    );
                }
                self.now.extend(quote!(__out.run::<#position, _>(&__record, #local);));
            }
            None => self.now.extend(quote!(__out.put_fixed(#local);)),
        }
        self.now.extend(checks::places_in_run(self.scope, run, &quote!(__out.here(&__record))));
        self.now.extend(checksum::note_end(item, 2 * run, &quote!(__out.here(&__record))));
        self.requirements(2 * run);
    }

    fn variable_field(&mut self, run: usize) {
        let Some((index, field)) = variable_field(self.scope.item, run) else { return };
        if field.asks_where() {
            let here = here_local(index);
            self.now.extend(quote!(let #here = __out.here(&__record);));
        }
        self.requirements(2 * run + 1);
        self.field(self.scope.part(index));
        self.now.extend(checksum::note_end(self.scope.item, 2 * run + 1, &quote!(__out.here(&__record))));
    }

    fn requirements(&mut self, step: usize) {
        for (index, node) in checks::due(self.scope.item, step) {
            let check = checks::requirement(self.scope, index);
            self.check(index, node, "rule", &quote!(#check?;));
        }
    }

    /// Makes a check that evaluates `node`, of field `index`. If that needs `self.remaining()`, it is made at the end.
    fn check(&mut self, index: usize, node: &Node, name: &str, check: &TokenStream) {
        if self.is_tentative {
            return;
        } else if node.remaining().is_none() {
            return self.now.extend(check.clone());
        }
        let (done, measure) = (format_ident!("__{name}{index}"), self.measure(index));
        self.now.extend(quote!(let #done = __p::unless_unmeasured((|| { #check __p::Ok(()) })())?;));
        self.later.extend(quote!(if #done.is_none() { #measure #check }));
    }

    /// Gives a field's place the bytes that remain there, once the record has been written.
    fn measure(&self, index: usize) -> TokenStream {
        let (here, position) = (here_local(index), self.scope.item.position(index, self.scope.order));
        quote!(let #here = __out.remaining::<#position>(&mut __record, #here);)
    }

    fn field(&mut self, part: Part<'_>) {
        let (value, position) = (part.owned_value(), part.position());
        let append = self.append(part);
        let Some(node) = part.field.when() else { return self.now.extend(quote!(let __part = #value; #append)) };
        let when = self.scope.of_field(part.index).condition(node);
        self.check(part.index, node, "when", &quote!(__p::expect::<#position>(#when, (#value).is_some())?;));
        self.now.extend(quote!(if let __p::Some(__part) = #value { #append }));
    }

    /// Appends the local `__part`.
    fn append(&mut self, part: Part<'_>) -> TokenStream {
        let (field, position, order) = (part.field, part.position(), part.order());
        let mut code = quote!(let __start = __out.start_part::<#position>(&__record););
        if let Some(node) = field.align_to() {
            let multiple = self.scope.of_field(part.index).length(node);
            code.extend(quote!(__out.align_to::<#position>(&__record, #multiple)?; let __start = __out.start();));
        }
        let (prefix, mut bound, mut given) = (part.prefix(), part.bound(), part.given());
        let ending = if field.framing().exact { quote!(end_exact) } else { quote!(end_part) };
        let mut end = quote!(__out.#ending(&mut __record, __start, __bound, __inner)?;);
        match field.extent() {
            Some(Extent::LenPrefix(..)) => {
                code.extend(quote!(__out.open_prefix::<#prefix>();));
                (bound, end) =
                    (quote!(__p::Bound::Own), quote!(__out.close_prefix::<#prefix, #order>(__start, __inner)?;));
            }
            Some(Extent::CountPrefix(_)) => {
                code.extend(quote!(let __prefix = __out.count_prefix::<#prefix, #order>(__part.len(), __cx.field::<#position>())?;));
            }
            Some(Extent::Len(node, _)) if node.remaining().is_some() => {
                let size = self.defer(part, &quote!(__p::check_length::<#position>(#bound, __size)?;));
                code.extend(quote!(let __known = __p::unless_unmeasured((|| __p::Ok(#bound))())?;));
                bound = quote!(__known.unwrap_or(__p::Bound::Own));
                end = quote!(if __known.is_some() { #end } else { #size = __p::Some(__out.close() - __start); });
            }
            Some(Extent::Count(node)) if node.remaining().is_some() => {
                let size = self.defer(part, &quote!(__p::check_count::<#position>(#given, __size)?;));
                let counted = field.as_trait("Counted");
                given = quote!(__p::unless_unmeasured((|| __p::Ok(#given))())?.unwrap_or_else(|| {
                    #size = __p::Some(__part.len());
                    #counted::given(__part.len() as __p::primitive::u64)
                }));
            }
            _ => {}
        }
        if matches!(field.coding(), Coding::Codec(_)) && field.ty.listed.is_none() {
            given = quote!(__bound.room());
        }
        let (walks, mut write) = (self.scope.item.walks(part.index), self.write(part));
        if self.measured.contains(&part.index) {
            let measured = fill::measured_local(part.index);
            write = quote!(if !(__F::FILLS && __out.skips(#measured)) { #write });
        }
        quote!(#code let __bound = #bound; let __inner = __cx.given::<#position>(#given).walked(#walks); #write #end)
    }

    /// Declares a local for the size of a part whose length waits for `self.remaining()`, and adds the check of that.
    fn defer(&mut self, part: Part<'_>, check: &TokenStream) -> Ident {
        let (size, measure) = (format_ident!("__size{}", part.index), self.measure(part.index));
        self.now.extend(quote!(let mut #size = __p::None;));
        self.later.extend(quote!(if let __p::Some(__size) = #size { #measure #check }));
        size
    }

    /// Writes the data of `__part`, in the context `__inner` and the bytes of `__bound`.
    fn write(&self, part: Part<'_>) -> TokenStream {
        let (field, position, order, args) = (part.field, part.position(), part.order(), part.args());
        if let (Coding::Peek(_), true) = (field.coding(), self.is_tentative) {
            return TokenStream::new();
        } else if let Coding::Peek(_) = field.coding() {
            let again = self.again;
            return quote! {
                if __out.is_checking() {
                    let __at = __out.here(&__record).position;
                    __p::Peeks::check::<#order, _>(__part, __out, __at, __inner, #args, |__out| #again)?;
                }
            };
        }
        let until = field.framing().until().map(|node| {
            let (written, is_bounded, is_last) = (&field.ty.written, field.is_bounded(), self.scope.of_field(part.index).condition(node));
            let reads = fill::element_fields(part, node);
            // Numbers are never filled, so their coding does not matter.
            let (key, given, args) = match field.coding() {
                Coding::Args(_) => (field.key_type(), field.args_type(), args.clone()),
                _ => (quote!(__p::Bare), quote!(()), quote!(())),
            };
            quote! {
                let __until = &__p::Until::<#written, #key, #given>(__p::PhantomData);
                let __inner = __until.until::<#order, __F>((__part, #args), __out, __inner, #is_bounded, |__element, __append| { #reads __p::Ok(#is_last) })?;
            }
        });
        if field.framing().has_terminator() {
            let emit = part::owned_call(field, "emit_terminated");
            return quote!(#emit::<#order, #position>(__part, __out, __inner, #args, __bound)?;);
        }
        let (emit, args) = (part::owned_call(field, "emit"), part::has_form(field).then_some(args));
        quote!(#until #emit::<#order, _>(__part, __out, __inner, #args)?;)
    }
}
