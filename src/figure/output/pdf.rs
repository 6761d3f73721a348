//! Writes a drawing as a PDF of one page. The glyphs that it uses are embedded, and its text can be searched.

use std::collections::{BTreeMap, BTreeSet};

use pdf_writer::types::{CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use rustybuzz::ttf_parser::GlyphId;
use subsetter::GlyphRemapper;
use tiny_skia::PathSegment;

use super::raster::trace;
use crate::figure::drawing::{Contour, Drawing, Element, Ink, LineStyle, TextStyle};
use crate::figure::font;
use crate::geometry::Point;
use crate::{Error, Result};

/// Regular and bold: their names on the page, and in the file, where six capitals mark a subset.
const FONTS: [[&[u8]; 2]; 2] = [[b"R", b"GATHER+NotoSans"], [b"B", b"GATHER+NotoSans-Bold"]];
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

struct Page {
    content: Content,
    /// For filling and for stroking.
    opacities: BTreeSet<[u8; 2]>,
    fonts: [UsedGlyphs; 2],
}

struct UsedGlyphs {
    numbers: GlyphRemapper,
    /// The letters of each, by its new number.
    letters: BTreeMap<u16, String>,
}

pub(crate) fn pdf(drawing: &Drawing) -> Result<Vec<u8>> {
    let (width, height) = (drawing.width as f32, drawing.height as f32);
    let fonts = [(); 2].map(|()| UsedGlyphs { numbers: GlyphRemapper::new(), letters: BTreeMap::new() });
    let mut page = Page { content: Content::new(), opacities: BTreeSet::new(), fonts };
    page.content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]);
    page.content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    for shape in &drawing.shapes {
        match shape {
            Element::Path { outline, fill, pen } => page.path(outline, *fill, *pen),
            Element::Text { text, at, style } => page.text(text, *at, *style),
        }
    }

    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalogue, tree, leaf, contents, regular, bold] = [(); 6].map(|()| next.bump());
    pdf.catalog(catalogue).pages(tree);
    pdf.pages(tree).kids([leaf]).count(1);
    let used: Vec<(usize, Ref)> =
        [regular, bold].into_iter().enumerate().filter(|&(weight, _)| !page.fonts[weight].letters.is_empty()).collect();
    let mut leaf = pdf.page(leaf);
    leaf.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(contents);
    let mut resources = leaf.resources();
    resources.fonts().pairs(used.iter().map(|&(weight, id)| (Name(FONTS[weight][0]), id)));
    let states: Vec<(String, Ref)> = page.opacities.iter().map(|&alphas| (state_name(alphas), next.bump())).collect();
    resources.ext_g_states().pairs(states.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    resources.finish();
    leaf.finish();
    for (alphas, (_, id)) in page.opacities.iter().zip(&states) {
        let [fill, stroke] = alphas.map(|alpha| f32::from(alpha) / 255.0);
        pdf.ext_graphics(*id).non_stroking_alpha(fill).stroking_alpha(stroke);
    }
    for (weight, id) in used {
        embed(&mut pdf, id, &mut next, weight, &page.fonts[weight])?;
    }
    pdf.stream(contents, &page.content.finish());
    Ok(pdf.finish())
}

fn state_name([fill, stroke]: [u8; 2]) -> String {
    format!("A{fill}-{stroke}")
}

impl Page {
    fn set_inks(&mut self, fill: Ink, stroke: Ink) {
        let channels = |ink: Ink| ink.rgb().map(|channel| (f32::from(channel) / 0.255).round() / 1000.0);
        let ([red, green, blue], alphas) = (channels(fill), [fill.0[3], stroke.0[3]]);
        self.content.set_fill_rgb(red, green, blue).set_parameters(Name(state_name(alphas).as_bytes()));
        let [red, green, blue] = channels(stroke);
        self.content.set_stroke_rgb(red, green, blue);
        self.opacities.insert(alphas);
    }

    fn path(&mut self, outline: &Contour, fill: Option<Ink>, pen: Option<LineStyle>) {
        let Some(path) = trace(outline) else { return };
        self.set_inks(fill.unwrap_or(Ink::WHITE), pen.map_or(Ink::WHITE, |pen| pen.ink));
        let content = &mut self.content;
        if let Some(pen) = pen {
            let dashes = pen.dash.into_iter().flatten().map(|length| length as f32);
            content.set_line_width(pen.width as f32).set_dash_pattern(dashes, 0.0);
        }
        let mut last = tiny_skia::Point::zero();
        for segment in path.segments() {
            use PathSegment::{Close, CubicTo, LineTo, MoveTo, QuadTo};
            match segment {
                MoveTo(to) => content.move_to(to.x, to.y),
                LineTo(to) => content.line_to(to.x, to.y),
                QuadTo(via, to) => {
                    let [a, b] = [last, to].map(|end| [(end.x + 2.0 * via.x) / 3.0, (end.y + 2.0 * via.y) / 3.0]);
                    content.cubic_to(a[0], a[1], b[0], b[1], to.x, to.y)
                }
                CubicTo(a, b, to) => content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
                Close => content.close_path(),
            };
            if let MoveTo(to) | LineTo(to) | QuadTo(_, to) | CubicTo(.., to) = segment {
                last = to;
            }
        }
        match (fill, pen) {
            (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
            (Some(_), None) => content.fill_nonzero(),
            (None, _) => content.stroke(),
        };
    }

    fn text(&mut self, text: &str, at: Point, style: TextStyle) {
        self.set_inks(style.ink, style.ink);
        let (line, weight) = (font::set(text, style.bold), usize::from(style.bold));
        let start = at - Point::X * (line.width * style.size * style.anchor.share());
        self.content.begin_text().set_font(Name(FONTS[weight][0]), style.size as f32);
        for (index, &(glyph, offset)) in line.glyphs.iter().enumerate() {
            let used = &mut self.fonts[weight];
            let (number, first) = (used.numbers.remap(glyph.0), line.starts[index]);
            let letters = text.get(first..line.starts.get(index + 1).copied().unwrap_or(text.len()));
            used.letters.entry(number).or_insert_with(|| letters.unwrap_or_default().to_owned());
            let at = start + offset * style.size;
            self.content
                .set_text_matrix([1.0, 0.0, 0.0, -1.0, at.x as f32, at.y as f32])
                .show(Str(&number.to_be_bytes()));
        }
        self.content.end_text();
    }
}

fn embed(pdf: &mut Pdf, id: Ref, next: &mut Ref, weight: usize, used: &UsedGlyphs) -> Result<()> {
    let (face, name) = (font::face(weight == 1), Name(FONTS[weight][1]));
    let subset = subsetter::subset(face.raw_face().data, 0, &used.numbers)
        .map_err(|error| Error::new(format!("cannot embed the font: {error}")))?;
    let [glyphs, descriptor, file, map] = [(); 4].map(|()| next.bump());
    let thousandths = |units: i16| 1000.0 * f32::from(units) / f32::from(face.tables().head.units_per_em);
    pdf.type0_font(id).base_font(name).encoding_predefined(Name(b"Identity-H")).descendant_font(glyphs).to_unicode(map);
    let advance = |glyph: u16| thousandths(face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0) as i16);
    pdf.cid_font(glyphs)
        .subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(IDENTITY)
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"))
        .widths()
        .consecutive(0, used.numbers.remapped_gids().map(advance));
    let outer = face.global_bounding_box();
    let [left, bottom, right, top] = [outer.x_min, outer.y_min, outer.x_max, outer.y_max].map(thousandths);
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(0.0)
        .ascent(thousandths(face.ascender()))
        .descent(thousandths(face.descender()))
        .cap_height(1000.0 * font::CAPITALS as f32)
        .stem_v(90.0)
        .font_file2(file);
    pdf.stream(file, &subset).pair(Name(b"Length1"), subset.len() as i32);
    let mut letters = UnicodeCmap::<u16>::new(Name(b"Custom"), IDENTITY);
    for (&number, text) in used.letters.iter().filter(|(_, text)| !text.is_empty()) {
        letters.pair_with_multiple(number, text.chars());
    }
    pdf.cmap(map, &letters.finish());
    Ok(())
}
