//! `fare_products.txt`, `fare_media.txt` and `rider_categories.txt`: what can be bought, how and by whom.

use super::fields::money;
use crate::gtfs::csv::field::{Field, Ids, Rejected};
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::gtfs::{ImportError, limits};
use crate::timetable::fares::{Category, FareProducts, Medium, MediumKind, Offer, ProductId};
use crate::timetable::{Id, Table};

const KINDS: [MediumKind; 5] =
    [MediumKind::Cash, MediumKind::Paper, MediumKind::Card, MediumKind::Contactless, MediumKind::App];

/// The rows of a table, which are numbered as products first name them.
struct Named<I, T> {
    described: Ids<T>,
    ids: Ids<I>,
    used: Table<I, T>,
}

impl<I: Id, T> Named<I, T> {
    fn new(described: Ids<T>) -> Self {
        Self { described, ids: Ids::default(), used: Table::default() }
    }

    /// `undescribed` makes the row of an id that its table lacks.
    fn id(&mut self, field: Field, undescribed: impl FnOnce() -> T) -> Result<Option<I>, Rejected> {
        if field.is_blank() {
            return Ok(None);
        }
        if let Some(&known) = self.ids.get(field.text) {
            return Ok(Some(known));
        }
        if self.used.len() == limits::FARE_CHOICES {
            return Err(field.skip("is over the limit of different media or rider categories; row skipped"));
        }
        let row = self.described.remove(field.text).unwrap_or_else(|| {
            field.note("is not defined in the feed; its id stands for its name");
            undescribed()
        });
        Ok(Some(*self.ids.entry(field.owned()).or_insert(self.used.push(row))))
    }
}

/// Fills in the products, media and categories, and returns the products' ids.
pub(super) fn read(feed: &FeedReader, fares: &mut FareProducts) -> Result<Ids<ProductId>, ImportError> {
    let (mut media, mut categories) = (Named::new(media(feed)?), Named::new(categories(feed)?));
    let mut ids = Ids::default();
    let columns = ["fare_product_id", "amount", "currency", "fare_product_name", "fare_media_id", "rider_category_id"];
    feed.each_row(TableName::FareProducts, 3, columns, |[id, amount, currency, name, medium, category]| {
        let (id, price) = (id.filled()?.to_owned(), money(amount, currency)?);
        let medium = media.id(medium, || medium_called(medium, medium, MediumKind::Unknown))?;
        let category = categories.id(category, || category_called(category, category, false))?;
        if let Some(medium) = medium {
            media.used[medium].is_charged |= price.minor > 0;
        }
        let product = *ids.entry(id.clone()).or_insert_with(|| fares.products.push(Vec::new()));
        fares.products[product].push(Offer { id, name: name.owned(), category, medium, price });
        Ok(())
    })?;
    (fares.media, fares.categories) = (media.used, categories.used);
    let has_default = categories.described.values().chain(fares.categories.iter()).any(|it| it.is_default);
    if !has_default {
        settle_default(feed, fares);
    }
    Ok(ids)
}

/// Takes the category that pays the most, unless a product that is open to all costs as much.
fn settle_default(feed: &FeedReader, fares: &mut FareProducts) {
    let dearest = fares.products.iter().flatten().max_by_key(|offer| (offer.price.minor, offer.category.is_none()));
    if let Some(category) = dearest.and_then(|offer| offer.category) {
        let category = &mut fares.categories[category];
        category.is_default = true;
        let message = "no rider category is the default; that of the dearest product was taken";
        feed.report().table(TableName::RiderCategories, message, category.name.clone());
    }
}

fn name_or_id(name: Field, id: Field) -> String {
    if name.is_blank() { id.owned() } else { name.owned() }
}

fn medium_called(id: Field, name: Field, kind: MediumKind) -> Medium {
    Medium { id: id.owned(), name: name_or_id(name, id), kind, is_charged: false }
}

fn category_called(id: Field, name: Field, is_default: bool) -> Category {
    Category { id: id.owned(), name: name_or_id(name, id), is_default }
}

fn media(feed: &FeedReader) -> Result<Ids<Medium>, ImportError> {
    let mut media = Ids::default();
    let columns = ["fare_media_id", "fare_media_name", "fare_media_type"];
    feed.each_row(TableName::FareMedia, 1, columns, |[id, name, kind]| {
        let kind = kind.optional(values::code::<4>).map_or(MediumKind::Unknown, |code| KINDS[code as usize]);
        media.insert(id.new_id(&media)?, medium_called(id, name, kind));
        Ok(())
    })?;
    Ok(media)
}

fn categories(feed: &FeedReader) -> Result<Ids<Category>, ImportError> {
    let mut categories = Ids::default();
    let columns = ["rider_category_id", "rider_category_name", "is_default_fare_category"];
    feed.each_row(TableName::RiderCategories, 1, columns, |[id, name, is_default]| {
        let is_default = is_default.optional(values::flag).unwrap_or(false);
        categories.insert(id.new_id(&categories)?, category_called(id, name, is_default));
        Ok(())
    })?;
    Ok(categories)
}
